package main

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/antiframe/antiframe/asl"
	"github.com/antiframe/antiframe/internal/batch"
	"github.com/antiframe/antiframe/internal/source"
)

type queries = iter.Seq2[asl.Query, error]

func newSolve() *cobra.Command {
	return answering(&cobra.Command{
		Use:   "solve [FILE...]",
		Short: "Answer the queries in .asl files",
		Long: `Answer the sat, entail, biabduce and compose queries in .asl files, or on
standard input if no file is named or a file is "-".

The exit status is 0 when every query is answered, whatever the answer, 2 for
bad input, and 3 if any answer is unknown.`,
		Example: `  antiframe solve examples/paper.asl
  antiframe solve examples/firmware.asl --explain
  echo 'sat two { x |-> 1 * y |-> 2 }' | antiframe solve --format json`,
	}, readFiles)
}

func newSat() *cobra.Command {
	return asking(asl.Sat, &cobra.Command{
		Use:     "sat HEAP",
		Short:   "Find a model of a symbolic heap",
		Example: `  antiframe sat 'n > 1 : x |-> a * array(a, a + n - 1)'`,
	})
}

func newEntail() *cobra.Command {
	return asking(asl.Entail, &cobra.Command{
		Use:   "entail HEAP HEAP",
		Short: "Decide whether one symbolic heap entails another",
		Long: `Decide whether every model of the first heap is a model of the second, which
may be a disjunction with "||". If not, give a countermodel.`,
		Example: `  antiframe entail 'array(a, m) * array(m + 1, b)' 'array(a, b)'
  antiframe entail 'array(a, b)' 'exists m. array(a, m) * array(m + 1, b)' --explain`,
	})
}

func newBiabduce() *cobra.Command {
	return asking(asl.Biabduce, &cobra.Command{
		Use:   "biabduce HEAP HEAP",
		Short: "Find what one symbolic heap lacks of another, and what it has to spare",
		Long: `For heaps A and B, find an antiframe X and a frame Y such that A * X is
satisfiable and entails B * Y.`,
		Example: `  antiframe biabduce 'array(a, 0, n - 1)' 'array(a, i, i)' --explain
  antiframe biabduce 'array(a, b)' 'array(c, d)' --all --limit 3`,
	})
}

// asking completes a command whose arguments are the sides of one query.
func asking(kind asl.Kind, cmd *cobra.Command) *cobra.Command {
	sides := strings.Count(cmd.Use, "HEAP")
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) != sides {
			return fmt.Errorf("usage: %s, with each heap in quotes (see '%s --help')", cmd.UseLine(), cmd.CommandPath())
		}
		return nil
	}
	return answering(cmd, func(_ *cobra.Command, args []string) queries {
		return func(yield func(asl.Query, error) bool) { yield(parseSides(kind, args)) }
	})
}

func parseSides(kind asl.Kind, args []string) (asl.Query, error) {
	texts := args
	if kind == asl.Entail {
		texts = append(args[:1:1], strings.Split(strings.ReplaceAll(args[1], "∨", "||"), "||")...)
	}
	heaps := make([]asl.Heap, len(texts))
	for i, text := range texts {
		var err error
		if heaps[i], err = asl.ParseHeap(text); err != nil {
			return asl.Query{}, err
		}
	}
	return asl.Query{Kind: kind, Left: heaps[0], Right: heaps[1:]}, nil
}

// answering gives a command the solver's flags, and has it answer the queries that its arguments give.
func answering(cmd *cobra.Command, read func(*cobra.Command, []string) queries) *cobra.Command {
	var options batch.Options
	flags := cmd.Flags()
	flags.StringVar(&options.Format, "format", "text", "text, json (one object a line), svg, or smt2 (the paper's encoding)")
	flags.DurationVar(&options.Timeout, "timeout", 10*time.Second, "time for each query; 0 is no limit")
	flags.IntVar(&options.Jobs, "jobs", runtime.GOMAXPROCS(0), "queries to work on at once")
	flags.BoolVar(&options.All, "all", false, "list solutions that cover every stack at which one exists")
	flags.IntVar(&options.Limit, "limit", 0, "as --all, but stop after this many solutions")
	flags.BoolVar(&options.Solver.TotalOrder, "total-order", false, "give the paper's own solution, which orders all terms")
	flags.BoolVar(&options.Explain, "explain", false, "draw the memory layout")
	flags.StringVar(&options.Solver.Engine, "solver", "native", "native, z3 or cvc5")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		const mostJobs = 1024
		switch {
		case options.Timeout < 0:
			return errors.New("--timeout must not be negative")
		case options.Jobs < 1:
			return errors.New("--jobs must be at least 1")
		case flags.Changed("limit") && options.Limit < 1:
			return errors.New("--limit must be at least 1")
		}
		options.Jobs, options.All = min(options.Jobs, mostJobs), options.All || options.Limit > 0
		options.Width = pictureWidth(cmd.OutOrStdout())
		options.Complain = func(err error) { complain(cmd.ErrOrStderr(), err) }
		outcome, err := batch.Run(cmd.Context(), read(cmd, args), cmd.OutOrStdout(), options)
		switch {
		case err == nil && outcome.BadInput:
			return statusBadInput
		case err == nil && outcome.Unknown:
			return statusUnknown
		}
		return err
	}
	return cmd
}

// pictureWidth is $COLUMNS, or the terminal's width, or one that suits a file.
func pictureWidth(out io.Writer) int {
	const narrowest, usual = 42, 100
	width, err := strconv.Atoi(os.Getenv("COLUMNS"))
	if file, ok := out.(*os.File); ok && err != nil {
		width, _, err = term.GetSize(int(file.Fd()))
	}
	if err != nil || width <= 0 {
		return usual
	}
	return max(width, narrowest)
}

// readFiles yields the queries of each file, and an error for a file that has none.
func readFiles(cmd *cobra.Command, paths []string) queries {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	return func(yield func(asl.Query, error) bool) {
		for _, path := range paths {
			name, text, err := readInput(cmd, path)
			if err == nil {
				err = fmt.Errorf("%s: has no queries", name)
				for q, bad := range asl.Parse(name, strings.NewReader(text)) {
					if err = nil; !yield(q, bad) {
						return
					}
				}
			}
			if err != nil && !yield(asl.Query{}, err) {
				return
			}
		}
	}
}

func readInput(cmd *cobra.Command, path string) (name, text string, err error) {
	if path != "-" {
		text, err = source.ReadFile(path)
		return path, text, err
	}
	// Standard input may never end, and Ctrl-C must not have to wait for it.
	const stdin = "standard input"
	var read string
	done := make(chan error, 1)
	go func() {
		var err error
		read, err = source.Read(stdin, cmd.InOrStdin())
		done <- err
	}()
	select {
	case err = <-done:
		return stdin, read, err
	case <-cmd.Context().Done():
		return stdin, "", cmd.Context().Err()
	}
}
