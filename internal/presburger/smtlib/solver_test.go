//go:build linux

package smtlib

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/antiframe/antiframe/internal/judge"
	"github.com/antiframe/antiframe/internal/presburger"
)

// impersonate puts a shell script first on the PATH as z3, and returns its folder.
func impersonate(t *testing.T, script string) string {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "z3"), []byte("#!/bin/sh\ncd "+dir+"\n"+script), 0o755); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	return dir
}

// greets answers the greeting, and reads on to the first real question.
const greets = `until read l && [ "$l" = "(check-sat)" ]; do :; done; echo sat
until read l && [ "$l" = "(check-sat)" ]; do :; done
`

func start(t *testing.T) presburger.Solver {
	s, err := Start("z3")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	s.Assert(presburger.Gt(presburger.Variable(0), presburger.Num(5)))
	return s
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one with %q", err, text)
	}
}

func TestStartNamesWhatIsWrong(t *testing.T) {
	_, err := Start("yices")
	wantError(t, err, `unknown solver "yices"`)

	t.Setenv("PATH", t.TempDir())
	_, err = Start("cvc5")
	wantError(t, err, "cvc5: it is not installed")
}

func wantUnknown(t *testing.T, script, reason string) {
	t.Helper()
	impersonate(t, script)
	s := start(t)
	if got := s.Check(t.Context()); got != presburger.Unknown {
		t.Errorf("%s: got %v", script, got)
	}
	wantError(t, s.Err(), reason)
}

func TestMisbehaviourGivesUnknown(t *testing.T) {
	wantUnknown(t, `exit 3`, "ended without answering (exit status 3)")
	wantUnknown(t, `echo hello; exec sleep 60`, `unexpected answer "hello"`)
	wantUnknown(t, greets+`exit 7`, "ended without answering (exit status 7)")
	wantUnknown(t, greets+`echo '(error "out of (memory")'`, `it reported "out of (memory"`)
	wantUnknown(t, greets+`echo unknown`, `unexpected answer "unknown"`)
	wantUnknown(t, greets+`echo sat; read l; echo '((v0 six))'`, `unexpected answer "v0 six"`)

	defer func(old time.Duration) { patience = old }(patience)
	patience = 50 * time.Millisecond
	wantUnknown(t, `exec sleep 60`, "no answer within 50ms")
}

func TestSilentSolverIsKilledWithItsChildren(t *testing.T) {
	dir := impersonate(t, "sleep 60 & echo $$ $! > pids\n"+greets+"echo unsat; wait")
	s := start(t)
	if got := s.Check(t.Context()); got != presburger.Unsat {
		t.Fatalf("before the silence: got %v, %v", got, s.Err())
	}
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if got := s.Check(ctx); got != presburger.Unknown || !errors.Is(s.Err(), context.DeadlineExceeded) {
		t.Errorf("got %v, %v", got, s.Err())
	}
	pids, err := os.ReadFile(filepath.Join(dir, "pids"))
	if err != nil {
		t.Fatal(err)
	}
	for pid := range strings.FieldsSeq(string(pids)) {
		for tries := 0; running(pid); tries++ {
			if tries == 1000 {
				t.Fatalf("process %s is still running", pid)
			}
			time.Sleep(10 * time.Millisecond)
		}
	}
}

func running(pid string) bool {
	stat, err := os.ReadFile("/proc/" + pid + "/stat")
	return err == nil && !strings.Contains(string(stat), ") Z ")
}

func TestAssertionsSurviveACrash(t *testing.T) {
	z3 := judge.Need(t, "z3")
	impersonate(t, "[ -e crashed ] && exec "+z3+` "$@"`+"\n: > crashed\n"+greets)
	s := start(t)
	s.Push()
	s.Assert(presburger.Lt(presburger.Variable(0), presburger.Num(5)))
	for _, want := range []presburger.Result{presburger.Unknown, presburger.Unsat} {
		if got := s.Check(t.Context()); got != want {
			t.Fatalf("got %v (%v), want %v", got, s.Err(), want)
		}
	}
	if s.Pop(); s.Check(t.Context()) != presburger.Sat || s.Model().Value(0).Less(presburger.N(6)) {
		t.Errorf("the outer scope was not restored: %v", s.Err())
	}
}
