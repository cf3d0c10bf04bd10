// Antiframe is a solver for array separation logic, and a bounds analyser for
// C that is built on it. Run "antiframe --help" for its commands.
//
// This package only turns flags into calls and results into an exit status.
// Each command has a file of its own, and is listed in newRoot.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

// An exitStatus is the error that a command returns when it has already said
// all there is to say. Any other error is printed, and counts as bad input.
type exitStatus int

const (
	statusBadInput    exitStatus = 2
	statusUnknown     exitStatus = 3
	statusInterrupted exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills at once
	os.Exit(int(run(ctx, newRoot(os.Args[1:]))))
}

func run(ctx context.Context, root *cobra.Command) exitStatus {
	err := root.ExecuteContext(ctx)
	if ctx.Err() != nil {
		complain(root.ErrOrStderr(), errors.New("interrupted"))
		return statusInterrupted
	}
	if status, ok := errors.AsType[exitStatus](err); ok || err == nil {
		return status
	}
	complain(root.ErrOrStderr(), err)
	return statusBadInput
}

// complain prints an error in the form that all commands share.
func complain(w io.Writer, err error) { fmt.Fprintf(w, "antiframe: %v\n", err) }

// newRoot returns the program's command. If the arguments begin with the name of
// a subcommand it has only that one, which spares a short run the making of the rest.
func newRoot(args []string) *cobra.Command {
	root := &cobra.Command{
		Use:   "antiframe",
		Short: "A solver for array separation logic, and a bounds analyser for C",
		Example: `  antiframe infer examples/shift_put.c
  antiframe check examples/shift_put.c
  antiframe solve examples/paper.asl
  antiframe biabduce 'array(a, 0, n - 1)' 'array(a, i, i)' --all`,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see '%s --help')", err, cmd.CommandPath())
	})
	commands := map[string]func() *cobra.Command{
		"check": newCheck, "infer": newInfer,
		"solve": newSolve, "sat": newSat, "entail": newEntail, "biabduce": newBiabduce, "generate": newGenerate,
	}
	if len(args) > 0 && commands[args[0]] != nil {
		root.CompletionOptions.DisableDefaultCmd = true
		root.AddCommand(commands[args[0]]())
		return root
	}
	root.Version = version()
	for _, newCommand := range commands {
		root.AddCommand(newCommand())
	}
	return root
}

// version is the module version that the Go tool recorded in the binary.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
