//go:build !linux

package smtlib

import "os/exec"

// confine leaves the solver in this program's process group, so that an
// interrupt reaches both. Otherwise it ends when its input closes.
func confine(*exec.Cmd) {}
