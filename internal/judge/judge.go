// Package judge finds the outside programs that tests check antiframe against:
// z3, cvc5, gcc, clang, Frama-C and Ninja. The script .ci/run installs them.
package judge

import (
	"os"
	"os/exec"
	"testing"
)

// Need returns the path of a program. When the program is absent the test is
// skipped, except in CI, where it fails.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err == nil {
		return path
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is not installed, and CI may not skip this test", program)
	}
	t.Skipf("%s is not installed", program)
	return ""
}
