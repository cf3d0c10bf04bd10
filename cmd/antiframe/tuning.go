package main

import (
	"os"
	"runtime/pprof"
)

// ballast makes the garbage collector run as if the heap were larger. An
// analysis keeps little and discards much, so by default the collector would
// run every few megabytes. A higher GOGC would multiply a large project's
// memory; this adds a constant. The ballast itself is never touched, and takes
// up no memory. The user's own settings come first.
func ballast() []byte {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return nil
	}
	return make([]byte, 128<<20)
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
