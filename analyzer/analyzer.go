// Package analyzer finds out what memory each function of a C program needs
// from its callers, and holds every call to that contract. [Run] takes
// [Options] and returns a [Report].
//
// A run compiles the files and links them. It then analyses the functions
// bottom-up over the call graph, in parallel, and last of all the entries. For
// each access that it cannot prove, it searches for a run that fails; only a
// failure that was replayed is called a [Bug].
//
// An analysis sees the rest of the program only by asking questions: for a
// callee's contract, a body, a global. The cache keeps each result with the
// questions and hashes of their answers, and the result is used again for as
// long as the answers stay the same. A report does not depend on the cache,
// on the number of workers or on the speed of the machine.
package analyzer

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"

	"github.com/antiframe/antiframe/internal/cache"
	"github.com/antiframe/antiframe/internal/suppress"
)

// Options say what to analyse, and how. Paths start from the working directory.
type Options struct {
	// Paths are C files, and folders that are searched for them.
	Paths []string
	// Database is a compile_commands.json or its folder. Paths, if any, select
	// from it. With neither, a database is looked for in . and build.
	Database string
	// Flags are compiler flags, such as -I and -D, for every file.
	Flags []string

	// Entries name the functions, besides main, that start a program.
	Entries []string
	// Contracts are JSON files with contracts for functions that have no body.
	Contracts []string
	// AllocMayFail makes it a failure to use an allocation without checking it for null.
	AllocMayFail bool
	// AssumeNoOverflow takes it for granted that signed arithmetic does not overflow.
	AssumeNoOverflow bool

	// Exclude are patterns of files that are analysed for their contracts and not reported.
	Exclude []string
	// Baseline is a file of known findings, which go to Report.Suppressed.
	Baseline string

	// Cache is the folder that keeps results between runs. With "", or a
	// folder that cannot be used, none are kept.
	Cache string
	// Jobs is the most files or functions that are worked on at once. 0 means one for each processor.
	Jobs int
	// Progress, if not nil, is called as work gets done, by one goroutine at a time.
	Progress func(Progress)
}

// Progress says how far a run has got. Files are compiled first, and until
// then the number of functions is not known.
type Progress struct {
	Files, FilesDone int
	// Functions counts an entry twice if it is also called.
	Functions, FunctionsDone int
	// Reused counts those of FunctionsDone whose results came from the cache.
	Reused int
}

// Run analyses a program. It fails if the options are wrong, if a database,
// contracts file or baseline is unusable, or if ctx is done. A C file that
// cannot be read or parsed is one of the report's Errors, and stops nothing.
func Run(ctx context.Context, options Options) (*Report, error) {
	r, err := newRun(options)
	if err != nil {
		return nil, err
	}
	defer r.cache.Trim()
	if err := r.load(ctx); err != nil {
		return nil, err
	}
	if err := r.analyse(ctx); err != nil {
		return nil, err
	}
	r.assemble()
	return r.report, nil
}

// A run is the state of one call of Run.
type run struct {
	options  Options
	exclude  suppress.Patterns
	baseline suppress.Baseline
	cache    *cache.Cache
	meter    meter
	program  *program
	report   *Report
}

func newRun(options Options) (*run, error) {
	if options.Jobs < 0 {
		return nil, fmt.Errorf("the number of jobs is %d, and may not be negative", options.Jobs)
	}
	options.Jobs = cmp.Or(options.Jobs, runtime.GOMAXPROCS(0))
	r := &run{options: options, meter: meter{tell: options.Progress}}
	r.report = &Report{
		Version: 1, Functions: []Function{}, Findings: []Finding{},
		AssumeNoOverflow: options.AssumeNoOverflow, AllocMayFail: options.AllocMayFail,
	}
	var err error
	if r.exclude, err = suppress.CompilePatterns(options.Exclude); err != nil {
		return nil, err
	}
	if options.Baseline != "" {
		if r.baseline, err = suppress.ReadBaseline(options.Baseline); err != nil {
			return nil, err
		}
	}
	if options.Cache != "" {
		r.cache, _ = cache.Open(options.Cache)
	}
	return r, nil
}

// A meter keeps the progress of a run.
type meter struct {
	mutex    sync.Mutex
	progress Progress
	tell     func(Progress)
}

func (m *meter) update(change func(*Progress)) {
	if m.tell != nil {
		m.mutex.Lock()
		defer m.mutex.Unlock()
		change(&m.progress)
		m.tell(m.progress)
	}
}
