// Package report writes an [analyzer.Report] in each output format.
//
// A format is one function in a file of its own, listed in [formats]. Those for
// programs (JSON, SARIF) say exactly what the report holds. Those for people
// (text, HTML) first shorten each contract with the solver (shorten, merge,
// pairs), and then word it as a list of clauses (clauses, and from there memory,
// implications and promises). Those for other tools (ACSL, gcc, ASL) shorten it
// too, and state only what the tool's language can state truthfully.
//
// Source text and file names come from the analysed program, so every format
// passes them through [Escape] as well as through its own quoting.
package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/english"
	"github.com/antiframe/antiframe/internal/inferred"
)

// Options are the user's choices that bear on a report's form.
type Options struct {
	// Contracts asks for the report of infer, and not that of check.
	Contracts    bool
	ShowUnproved bool
	// Verbose shows limits, and long contracts in full.
	Verbose bool
	Colour  bool
	Version string // of the program
}

// A format writes to a buffer, which keeps the first error of writing.
type format struct {
	name          string
	contractsOnly bool
	write         func(*bufio.Writer, *analyzer.Report, Options) error
}

var formats = []format{
	{"text", false, writeText},
	{"json", false, writeJSON},
	{"sarif", false, writeSARIF},
	{"html", false, writeHTML},
	{"asl", true, writeASL},
	{"acsl", true, writeACSL},
	{"gcc", true, writeGCC},
}

// Formats returns the names of the formats of infer, or of check.
func Formats(contracts bool) (names []string) {
	for _, f := range formats {
		if contracts || !f.contractsOnly {
			names = append(names, f.name)
		}
	}
	return names
}

// Write writes a report in the named format. It reads the source files that it quotes.
func Write(w io.Writer, name string, r *analyzer.Report, options Options) error {
	i := slices.IndexFunc(formats, func(f format) bool { return f.name == name && (options.Contracts || !f.contractsOnly) })
	if i < 0 {
		return fmt.Errorf("the format %q is none of %s", name, strings.Join(Formats(options.Contracts), ", "))
	}
	buffer := bufio.NewWriter(w)
	if err := formats[i].write(buffer, r, options); err != nil {
		return err
	}
	return buffer.Flush()
}

// declared returns the contract of a function as formulas.
func declared(f *analyzer.Function) contract.Declared {
	held := inferred.Of(f)
	return contract.Declared{Contract: held.Contract, Signature: &held.Function.Signature, Target: held.Function.Target, Scope: held.Scope}
}

const noOverflow = "assumed: signed arithmetic never overflows (--assume-no-overflow)"

// caveats are sentences on what a report leaves out or takes for granted.
func caveats(r *analyzer.Report, verbose bool) (sentences []string) {
	const listed = 8
	var assumed []string
	for i := range r.Functions {
		assumed = append(assumed, r.Functions[i].Assumptions...)
	}
	slices.Sort(assumed)
	if assumed = slices.Compact(assumed); len(assumed) > listed+1 && !verbose {
		assumed = append(assumed[:listed], fmt.Sprintf("and %d more (--verbose lists them)", len(assumed)-listed))
	}
	if len(assumed) > 0 {
		sentences = append(sentences, "assumed to stay in bounds: "+strings.Join(assumed, ", "))
	}
	if r.AssumeNoOverflow {
		sentences = append(sentences, noOverflow)
	}
	if r.Skipped > 0 {
		sentences = append(sentences, "skipped: "+english.Count(r.Skipped, "compile command")+" for other languages than C")
	}
	if len(r.Errors) > 0 {
		sentences = append(sentences, "incomplete: "+english.Count(len(r.Errors), "error")+" in reading the input")
	}
	return sentences
}
