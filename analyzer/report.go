package analyzer

import (
	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/inferred"
)

// A Report is the outcome of one run. Encoded by encoding/json, it is the
// document that "antiframe check --format json" prints. Its lists are ordered
// by file and line.
type Report struct {
	Version   int        `json:"version"` // of the JSON document
	Summary   Summary    `json:"summary"`
	Functions []Function `json:"functions"`
	Findings  []Finding  `json:"findings"`
	// Suppressed are the findings that a comment or the baseline silences.
	Suppressed []Finding `json:"suppressed,omitempty"`
	// Errors are the files that could not be read or parsed.
	Errors []Problem `json:"errors,omitempty"`
	// Warnings are faults in the input that stopped nothing, such as an
	// antiframe:ignore comment that silences no finding.
	Warnings []Problem `json:"warnings,omitempty"`
	// Skipped counts the entries of the compilation database that are not C.
	Skipped int `json:"skipped,omitempty"`

	// The options that change what Safe promises.
	AssumeNoOverflow bool `json:"assume_no_overflow,omitempty"`
	AllocMayFail     bool `json:"alloc_may_fail,omitempty"`
}

// A Summary holds the totals of a report.
type Summary struct {
	Functions int `json:"functions"`
	Accesses  int `json:"accesses"`
	Proved    int `json:"proved"`
	// Bugs and Unproved count Report.Findings by severity.
	Bugs     int `json:"bugs"`
	Unproved int `json:"unproved"`
}

// A Status is a verdict on a function, or the severity of a finding.
type Status string

// The verdicts.
const (
	// Safe says that whenever the contract holds, every access by the function
	// and all that it calls is in bounds.
	Safe Status = "safe"
	// Bug says that a run from the function's start fails, and was replayed.
	Bug Status = "bug"
	// Unproved says that neither could be shown.
	Unproved Status = "unproved"
)

// A Function is the verdict on one function.
type Function struct {
	Name    string `json:"name"`
	File    string `json:"file"`
	Line    int    `json:"line"`
	EndLine int    `json:"end_line"`
	// Signature is its declaration: "void fill(int *a, int n)".
	Signature string `json:"signature"`
	Static    bool   `json:"static,omitempty"`
	// Entry says that it was analysed as the start of a program.
	Entry  bool   `json:"entry,omitempty"`
	Status Status `json:"status"`
	// Accesses counts the loads and stores through a pointer or subscript, and
	// the calls that need memory, in the function's own text.
	Accesses int `json:"accesses"`
	Proved   int `json:"proved"`
	// Assumptions name the functions without body, model or contract that it
	// calls, which are taken to stay in bounds.
	Assumptions []string `json:"assumptions"`
	Contract    Contract `json:"contract"`
	// Witness is that of the bug that is easiest to reproduce.
	Witness *Witness `json:"witness,omitempty"`

	formulas
}

type formulas = inferred.Holder

// A Contract is what a function needs from its callers, and what it gives
// back. Its expressions are in C syntax, over the mathematical integers and
// the values at entry.
type Contract struct {
	Requires []string   `json:"requires"`
	Ranges   []Range    `json:"ranges"`
	Separate [][2]Range `json:"separate"`
	Limits   []string   `json:"limits"` // rule out signed overflow
	Ensures  []string   `json:"ensures"`

	// The JSON document has further fields, with which Options.Contracts loses nothing.
	details
}

type details = contract.Details

// A Range is the bytes from From up to but not including To, counted from the
// pointer Base. It is needed only when When, if given, holds.
type Range struct {
	Base   string `json:"base"`
	From   string `json:"from"`
	To     string `json:"to"`
	When   string `json:"when,omitempty"`
	Access string `json:"access"` // "read", "write" or "free"
	// Ends, for "free", says when the block has ended at return, if that is not whenever When holds.
	Ends string `json:"ends,omitempty"`
	// Loose says that it may be more than a run uses, as when offsets rest on what memory holds,
	// so that a call which breaks it need not fail.
	Loose bool `json:"loose,omitempty"`
	// Fatal says of a write that no run which returns makes it.
	Fatal bool `json:"fatal,omitempty"`
}

// A Problem is something wrong with the input. File, Line and Column are zero where they do not apply.
type Problem struct {
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Message string `json:"message"`
}
