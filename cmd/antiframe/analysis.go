package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/cache"
	"github.com/antiframe/antiframe/internal/report"
	"github.com/antiframe/antiframe/internal/source"
	"github.com/antiframe/antiframe/internal/suppress"
)

const statusFindings exitStatus = 1

// An analysis is a run of check or infer, which differ only in what they print.
type analysis struct {
	options analyzer.Options
	layout  report.Options

	format, output, failOn, newBaseline string
	noCache                             bool
}

func newAnalysis(contracts bool, cmd *cobra.Command) *cobra.Command {
	a := &analysis{layout: report.Options{Contracts: contracts}}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&a.options.Database, "project", "p", "", "read the compile_commands.json at `PATH`, or in that folder")
	flags.StringArrayVar(&a.options.Entries, "entry", nil, "the function `NAME` starts a program, as main does (repeatable)")
	flags.StringArrayVar(&a.options.Contracts, "contracts", nil, "take contracts for functions with no body from a JSON `FILE` (repeatable)")
	flags.BoolVar(&a.options.AllocMayFail, "alloc-may-fail", false, "report allocations that are used without a check for null")
	flags.BoolVar(&a.options.AssumeNoOverflow, "assume-no-overflow", false, "take it for granted that signed arithmetic does not overflow")
	flags.StringVar(&a.format, "format", "text", "output `FORMAT`: "+strings.Join(report.Formats(contracts), ", "))
	flags.StringVarP(&a.output, "output", "o", "", "write the report to `FILE`, not to standard output")
	flags.BoolVar(&a.layout.ShowUnproved, "show-unproved", false, "list unproved findings in full, not only count them")
	flags.BoolVarP(&a.layout.Verbose, "verbose", "v", false, "show more of each contract, and how much came from the cache")
	flags.StringVar(&a.failOn, "fail-on", "bug", "exit with status 1 on findings of this `LEVEL` or worse: bug, unproved")
	flags.StringArrayVar(&a.options.Exclude, "exclude", nil, "do not report the files that match `GLOB` (repeatable)")
	flags.StringVar(&a.options.Baseline, "baseline", "", "suppress the findings that `FILE` lists")
	flags.StringVar(&a.newBaseline, "write-baseline", "", "accept the present findings, by listing them in `FILE`")
	flags.StringVar(&a.options.Cache, "cache", "", "keep results in `DIR` (default: antiframe in the user's cache folder)")
	flags.BoolVar(&a.noCache, "no-cache", false, "neither read nor write the cache")
	flags.IntVarP(&a.options.Jobs, "jobs", "j", 0, "work on `N` files or functions at once (default: one for each processor)")
	cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(report.Formats(contracts), cobra.ShellCompDirectiveNoFileComp))
	cmd.RegisterFlagCompletionFunc("fail-on", cobra.FixedCompletions([]string{"bug", "unproved"}, cobra.ShellCompDirectiveNoFileComp))
	cmd.DisableFlagsInUseLine = true
	cmd.RunE = a.run
	return cmd
}

func (a *analysis) run(cmd *cobra.Command, args []string) error {
	if err := a.prepare(cmd, args); err != nil {
		return err
	}
	stop, err := startProfile()
	if err != nil {
		return err
	}
	defer stop()
	paceCollector()

	stderr := cmd.ErrOrStderr()
	display := newProgressDisplay(stderr)
	a.options.Progress = display.show
	result, err := runPromptly(cmd.Context(), a.options)
	progress := display.end()
	if err != nil {
		return errors.New(report.Escape(err.Error()))
	}
	remark(stderr, result)
	if a.layout.Verbose {
		fmt.Fprintf(stderr, "antiframe: %d analysed, %d from the cache\n", progress.FunctionsDone-progress.Reused, progress.Reused)
	}
	if err := a.print(cmd.OutOrStdout(), result); err != nil {
		return err
	}
	if a.newBaseline != "" {
		if err := writeBaseline(stderr, a.newBaseline, result.Findings); err != nil {
			return err
		}
	}
	return a.status(result)
}

// prepare checks the flags, and completes the options.
func (a *analysis) prepare(cmd *cobra.Command, args []string) error {
	switch formats := report.Formats(a.layout.Contracts); {
	case !slices.Contains(formats, a.format):
		return fmt.Errorf("%s has no format %q; its formats are %s", cmd.Name(), a.format, strings.Join(formats, ", "))
	case a.failOn != "bug" && a.failOn != "unproved":
		return fmt.Errorf("--fail-on is %q, and must be bug or unproved", a.failOn)
	case a.options.Jobs < 0:
		return fmt.Errorf("--jobs is %d, and may not be negative", a.options.Jobs)
	}
	for _, file := range []string{a.output, a.newBaseline} {
		if filepath.Ext(file) == ".c" {
			return fmt.Errorf("%s is the name of a C file, and is not overwritten", file)
		}
	}
	a.options.Paths = args
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		a.options.Paths, a.options.Flags = args[:dash], args[dash:]
	}
	if a.newBaseline != "" {
		a.options.Baseline = "" // the new one replaces it, and so must list what is known already
	}
	a.layout.Version = version()
	a.chooseCache(cmd.ErrOrStderr())
	return nil
}

func (a *analysis) chooseCache(stderr io.Writer) {
	if a.noCache {
		a.options.Cache = ""
	} else if a.options.Cache != "" {
		if _, err := cache.Open(a.options.Cache); err != nil {
			complain(stderr, fmt.Errorf("warning: going on without a cache: %w", err))
		}
	} else if home, err := os.UserCacheDir(); err == nil {
		a.options.Cache = filepath.Join(home, "antiframe")
	}
}

// runPromptly is analyzer.Run, except that after an interrupt it does not wait
// long for work that cannot be cut short, such as parsing one huge file.
func runPromptly(ctx context.Context, options analyzer.Options) (*analyzer.Report, error) {
	var result *analyzer.Report
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = analyzer.Run(ctx, options)
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case <-done: // the finished results are in the cache
	case <-time.After(250 * time.Millisecond):
	}
	return nil, ctx.Err()
}

// remark prints what was wrong with the input, as a compiler would.
func remark(stderr io.Writer, result *analyzer.Report) {
	list := func(severity string, problems []analyzer.Problem) {
		for _, p := range problems {
			line := "antiframe: " + p.Message
			if p.Line > 0 {
				line = fmt.Sprintf("%s:%d:%d: %s: %s", p.File, p.Line, max(p.Column, 1), severity, p.Message)
			} else if p.File != "" {
				line = fmt.Sprintf("antiframe: %s: %s", p.File, p.Message)
			}
			fmt.Fprintln(stderr, report.Escape(line))
		}
	}
	list("error", result.Errors)
	list("warning", result.Warnings)
	if result.Skipped > 0 {
		fmt.Fprintf(stderr, "antiframe: skipped %d of the compilation database's entries as not C\n", result.Skipped)
	}
}

func (a *analysis) print(stdout io.Writer, result *analyzer.Report) error {
	if nothingRead := len(result.Functions) == 0 && len(result.Errors) > 0; nothingRead && a.format == "text" {
		return nil // "0 bugs" would only mislead
	}
	if a.output == "" || a.output == "-" {
		a.layout.Colour = report.UseColour(stdout)
		return report.Write(stdout, a.format, result, a.layout)
	}
	var document bytes.Buffer
	if err := report.Write(&document, a.format, result, a.layout); err != nil {
		return err
	}
	return source.WriteFile(a.output, document.Bytes())
}

func writeBaseline(stderr io.Writer, path string, findings []analyzer.Finding) error {
	known := make([]suppress.Known, len(findings))
	for i, f := range findings {
		known[i] = suppress.Known{Fingerprint: f.Fingerprint, Severity: string(f.Severity), Kind: f.Kind, File: f.File, Function: f.Function}
	}
	if err := suppress.WriteBaseline(path, known); err != nil {
		return err
	}
	fmt.Fprintf(stderr, "antiframe: wrote the baseline %s, which lists %d\n", path, len(known))
	return nil
}

func (a *analysis) status(result *analyzer.Report) error {
	failing := result.Summary.Bugs
	if a.failOn == "unproved" {
		failing += result.Summary.Unproved
	}
	switch {
	case len(result.Errors) > 0:
		return statusBadInput
	case failing > 0 && a.newBaseline == "":
		return statusFindings
	}
	return nil
}
