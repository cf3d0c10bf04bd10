package batch

import (
	"context"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/antiframe/antiframe/asl"
)

// A nap is a task that takes a while on the test's fake clock, whatever its context says.
type nap struct {
	length time.Duration
	ended  func(how string)
}

func (n nap) run(context.Context, *asl.Solver) func() {
	time.Sleep(n.length)
	return func() { n.ended("concluded") }
}

func (n nap) abandon(reason error) { n.ended(reason.Error()) }

func TestTheTimeLimitHoldsForWorkThatIgnoresIt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const limit = 100 * time.Millisecond
		var mu sync.Mutex
		var got []string
		start := time.Now()
		ended := func(how string) {
			mu.Lock()
			defer mu.Unlock()
			got = append(got, time.Since(start).String()+" "+how)
		}
		tasks := []task{nap{time.Hour, ended}, nap{limit + grace/2, ended}, nap{time.Minute, ended}, nap{0, ended}}
		if err := perform(t.Context(), slices.Values(tasks), Options{Jobs: 1, Timeout: limit}); err != nil {
			t.Fatal(err)
		}
		ended("returned")
		time.Sleep(2 * time.Hour)
		if want := []string{
			"120ms context deadline exceeded", "230ms concluded", "350ms context deadline exceeded",
			"1m0.23s concluded", "1m0.23s returned", // the last waits for one of the two that overran
		}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
