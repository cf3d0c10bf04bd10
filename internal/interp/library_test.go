package interp

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/judge"
	"github.com/antiframe/antiframe/internal/link"
)

func TestTheModelsGiveWhatTheRealLibraryGives(t *testing.T) {
	t.Run("64 bits", func(t *testing.T) { compareLibraries(t, "-m64", "env") })
	t.Run("32 bits", func(t *testing.T) { compareLibraries(t, "-m32", "qemu-i386") }) // not every kernel runs such programs
}

// compareLibraries runs testdata/library.c as IR, and as gcc builds it, by way of a launcher.
func compareLibraries(t *testing.T, machine, launcher string) {
	gcc := judge.Need(t, "gcc")
	path, _ := filepath.Abs("testdata/library.c")
	unit, err := cfront.New(nil).CompileFile(t.Context(), path, cfront.Command{Compiler: gcc, Flags: []string{machine}})
	if err != nil {
		t.Fatal(err)
	}
	program := link.Link([]*ir.Unit{unit})
	var got, calls strings.Builder
	for _, fn := range program.Functions() {
		if strings.HasPrefix(fn.Name, "try_") {
			outcome := New(program, fn, Options{Entry: true}).Run(&Script{}, 50_000_000)
			if !outcome.ResultKnown {
				t.Errorf("%s %s, with no known result", fn.Name, describe(outcome))
			}
			fmt.Fprintln(&got, fn.Name, uint32(outcome.Result))
			fmt.Fprintf(&calls, `sum = 0; printf("%s %%u\n", %[1]s());`, fn.Name)
		}
	}
	driver, binary := filepath.Join(t.TempDir(), "driver.c"), filepath.Join(t.TempDir(), "driver")
	if err := os.WriteFile(driver, fmt.Appendf(nil, "#include %q\nint main(void) { %s }\n", path, &calls), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := exec.Command(gcc, machine, "-w", "-fno-builtin", driver, "-lm", "-o", binary).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if want, err := exec.Command(judge.Need(t, launcher), binary).Output(); err != nil || got.String() != string(want) {
		t.Errorf("the interpreter gives\n%sand gcc (%v)\n%s", &got, err, want)
	}
}
