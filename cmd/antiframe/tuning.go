package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"runtime/pprof"
)

// paceCollector sets how much garbage may pile up, again after each
// collection. An analysis keeps little and discards much, so Go's default, as
// much garbage as live data, collects every few megabytes on a small project
// and doubles the memory of a large one. The user's own settings come first.
func paceCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	const leastGarbage, leastHeap = 128 << 20, 4 << 20
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(max(50, int(100*leastGarbage/max(live[0].Value.Uint64(), leastHeap))))
	runtime.AddCleanup(new([64]byte), func(struct{}) { paceCollector() }, struct{}{})
}

// startProfile writes a CPU profile, for "go tool pprof", to the file that
// $ANTIFRAME_CPUPROFILE names.
func startProfile() (stop func(), err error) {
	path := os.Getenv("ANTIFRAME_CPUPROFILE")
	if path == "" {
		return func() {}, nil
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	stop = func() {
		pprof.StopCPUProfile()
		file.Close()
	}
	return stop, pprof.StartCPUProfile(file)
}
