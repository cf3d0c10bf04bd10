// Package native runs C code as gcc compiles it, under AddressSanitizer and
// strict checks of subscripts. It is the truth that verdicts are held to.
//
// One build serves many calls, and one process many runs: the driver restores
// the globals between runs, and forks again only when a run has killed it.
package native

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
)

//go:embed driver/driver.c
var driver string

// An End is the way in which a run ended. The values are the driver's letters.
type End byte

// The ends.
const (
	Returned End = 'R'
	Failed   End = 'F' // a sanitizer objected
	Stopped  End = 'S' // by exit, abort, a division by zero or the time limit
)

// A Run is one call, with the results that nondet_int and nondet_uint give it.
// After the last of them they give 0.
type Run struct {
	Call   int
	Inputs []int64
}

// An Outcome is what a run did.
type Outcome struct {
	End    End
	Result int64
	// Observed holds the first arguments that it gave to observe(long long).
	Observed []int64
}

// A Program is a sanitized executable.
type Program struct{ path string }

// Build compiles source in folder. Each call is a C expression of an integer
// type, in the scope of the end of source.
func Build(ctx context.Context, folder, source string, calls []string) (*Program, error) {
	var unit strings.Builder
	unit.WriteString(source + "\n")
	for i, call := range calls {
		fmt.Fprintf(&unit, "static long long driver_call_%d(void) { return %s; }\n", i, call)
	}
	unit.WriteString("long long (*const driver_calls[])(void) = {\n")
	for i := range calls {
		fmt.Fprintf(&unit, "driver_call_%d,\n", i)
	}
	unit.WriteString("};\n")

	object, err := driverObject()
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(folder, "driver.o"), object, 0o644); err != nil {
		return nil, err
	}
	err = compile(ctx, folder, unit.String(), "driver.o", "-o", "program",
		"-fsanitize=address,bounds-strict", "-fno-sanitize-recover=all",
		"--param=asan-instrumentation-with-call-threshold=0") // each check is a call, which the driver takes
	if err != nil {
		return nil, err
	}
	return &Program{filepath.Join(folder, "program")}, nil
}

// driverObject is the driver, which is compiled once and without checks.
var driverObject = sync.OnceValues(func() ([]byte, error) {
	folder, err := os.MkdirTemp("", "driver")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	if err := compile(context.Background(), folder, driver, "-O2", "-c", "-o", "driver.o"); err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(folder, "driver.o"))
})

func compile(ctx context.Context, folder, source string, flags ...string) error {
	gcc := exec.CommandContext(ctx, "gcc", append([]string{"-w", "-fwrapv", "-fno-builtin", "-pipe", "-xc", "-", "-xnone"}, flags...)...)
	gcc.Dir, gcc.Stdin = folder, strings.NewReader(source)
	if output, err := gcc.CombinedOutput(); err != nil {
		return fmt.Errorf("gcc: %w\n%s", err, output)
	}
	return nil
}

// Run makes the runs, each from the program's initial state.
func (p *Program) Run(ctx context.Context, runs []Run) ([]Outcome, error) {
	var script bytes.Buffer
	for _, run := range runs {
		fmt.Fprint(&script, run.Call, len(run.Inputs))
		for _, input := range run.Inputs {
			fmt.Fprint(&script, " ", input)
		}
		script.WriteByte('\n')
	}
	command := exec.CommandContext(ctx, p.path)
	command.Stdin = &script
	command.Env = []string{
		"ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:detect_stack_use_after_return=1:" +
			"handle_sigfpe=0:max_uar_stack_size_log=16:redzone=128:quarantine_size_mb=16:malloc_context_size=0:symbolize=0",
		"UBSAN_OPTIONS=symbolize=0:exitcode=99",
	}
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("running %s: %w", p.path, err)
	}
	outcomes, err := parseOutcomes(string(output))
	if err == nil && len(outcomes) != len(runs) {
		err = fmt.Errorf("%d outcomes for %d runs", len(outcomes), len(runs))
	}
	return outcomes, err
}

// parseOutcomes reads lines of a letter, the result and the observed values.
func parseOutcomes(output string) ([]Outcome, error) {
	var outcomes []Outcome
	for line := range strings.Lines(output) {
		var numbers []int64
		for field := range strings.FieldsSeq(line[1:]) {
			number, err := strconv.ParseInt(field, 10, 64)
			if err != nil {
				return nil, err
			}
			numbers = append(numbers, number)
		}
		if len(numbers) == 0 {
			return nil, fmt.Errorf("no result in %q", line)
		}
		outcomes = append(outcomes, Outcome{End(line[0]), numbers[0], numbers[1:]})
	}
	return outcomes, nil
}
