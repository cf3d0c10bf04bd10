package main

import "github.com/spf13/cobra"

func newInfer() *cobra.Command {
	return newAnalysis(true, &cobra.Command{
		Use:   "infer [FILE.c | DIR ...] [-- COMPILER FLAGS]",
		Short: "Print what memory each C function needs from its callers",
		Long: `Infer prints the contract of every function: what it requires of its
arguments, and which ranges of memory it reads, writes and frees.

Its analysis, JSON and exit status are those of check. The JSON of a library
can be given to --contracts in place of the library's source.`,
		Example: `  antiframe infer examples/shift_put.c
  antiframe infer lib --format json -o lib.json
  antiframe infer lib --format gcc -o lib_access.h`,
	})
}
