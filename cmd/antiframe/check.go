package main

import "github.com/spf13/cobra"

func newCheck() *cobra.Command {
	return newAnalysis(false, &cobra.Command{
		Use:   "check [FILE.c | DIR ...] [-- COMPILER FLAGS]",
		Short: "Find out-of-bounds accesses in C, or prove that there are none",
		Long: `Check gives every function one of three verdicts:

  safe      whenever its contract holds, all its accesses are in bounds
  bug       a run from its start fails, and that run was replayed
  unproved  neither could be shown

With no file named, it reads compile_commands.json in . or build/.

Exit status: 0 with nothing to report, 1 with findings at the --fail-on level,
2 for bad usage or a file that could not be read or parsed.`,
		Example: `  antiframe check examples/send.c
  antiframe check src -- -Iinclude -DNDEBUG
  antiframe check -p build --exclude third_party --format sarif -o antiframe.sarif
  antiframe check --write-baseline baseline.json
  antiframe check --baseline baseline.json --fail-on unproved`,
	})
}
