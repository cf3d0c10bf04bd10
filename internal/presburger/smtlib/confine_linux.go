package smtlib

import (
	"os/exec"
	"syscall"
)

// confine makes the solver end with this program, however that ends, and makes
// stopping it stop its own children too, in case it is a wrapper script.
func confine(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
}
