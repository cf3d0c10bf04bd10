//go:build unix

package asl

import (
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/antiframe/antiframe/internal/workload"
)

// Each operation reads and answers one query. Bytes allocated bound its memory from above.
func benchmarkCases(b *testing.B, cases []workload.Case) {
	for _, c := range cases {
		b.Run(c.Name, func(b *testing.B) {
			s := newSolver(b, Options{})
			b.ReportAllocs()
			before := processorTime(b)
			for b.Loop() {
				if got := verdict(b, s, parseQuery(b, c.Query)); got != c.Result {
					b.Fatalf("got %s, want %s", got, c.Result)
				}
			}
			b.ReportMetric((processorTime(b)-before).Seconds()*1000/float64(b.N), "cpu-ms/op")
		})
	}
}

// processorTime, unlike the clock, does not count what other programs take.
func processorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func BenchmarkWide(b *testing.B) {
	benchmarkCases(b, slices.Concat(workload.Wide(100), workload.Wide(1000), workload.Wide(10_000)))
}

func BenchmarkVerifier(b *testing.B) { benchmarkCases(b, workload.Verifier(12)) }

func BenchmarkRandom(b *testing.B) {
	s, queries := newSolver(b, Options{}), slices.Collect(workload.Random(1, 2000))
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		verdict(b, s, parseQuery(b, queries[i%len(queries)]))
	}
}
