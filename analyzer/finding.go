package analyzer

// A Finding is an access that fails, or that could not be proved.
type Finding struct {
	Severity Status `json:"severity"` // Bug or Unproved
	// Kind is out-of-bounds-read, out-of-bounds-write, unterminated-string,
	// overlap, use-after-free, invalid-free, null-dereference or, for code
	// that is not understood, unsupported. More may be added.
	Kind     string `json:"kind"`
	Function string `json:"function"`
	// Span is the expression, in the function's own text, that accesses or calls.
	Span
	Message string `json:"message"`
	// Trace leads from Span through the calls to the access, if that is in a callee.
	Trace []Step `json:"trace"`
	// Fingerprint identifies the finding across edits that only move it.
	Fingerprint string `json:"fingerprint"`

	// Reason is the class of cause of an unproved finding: may-fail,
	// unknown-pointer, no-contract, callee-unproved, not-modelled or
	// out-of-budget. More may be added.
	Reason string `json:"reason,omitempty"`

	// Access is the use of memory that fails in a bug, if it has a block.
	Access *Access `json:"access,omitempty"`
	// Argument is the argument, of the call at Span, that points into that block, if one does.
	Argument *Span `json:"argument,omitempty"`
	// Notes say more, in a sentence each: "fails when n is 65".
	Notes   []string `json:"notes,omitempty"`
	Witness *Witness `json:"witness,omitempty"`

	// Suppression is set on the findings in Report.Suppressed.
	Suppression *Suppression `json:"suppression,omitempty"`
}

// A Span is a stretch of one source line. Lines and columns count from 1.
// Columns and lengths are in bytes of UTF-8, and a length of 0 is not known.
type Span struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Length int    `json:"length,omitempty"`
}

// A Step is a call or access inside a callee.
type Step struct {
	Span
	Function string `json:"function"`
	Message  string `json:"message"`
}

// An Access is a use of Length bytes at byte Offset of a block of Size bytes.
// For a subscript outside a member array or an inner dimension, the block is that array.
type Access struct {
	// Block describes the block: "`line`", "the block from malloc".
	Block string `json:"block"`
	Size  int64  `json:"size"`
	// ElementSize is the size of the block's elements, or 0 if it is not known.
	ElementSize int64 `json:"element_size,omitempty"`
	// Origin is where the block is declared or allocated, if the source does so.
	Origin *Span `json:"origin,omitempty"`
	Heap   bool  `json:"heap,omitempty"` // it is allocated, not declared
	Offset int64 `json:"offset"`
	Length int64 `json:"length"`
}

// A Witness is the input of a run that fails.
type Witness struct {
	// Arguments are the scalar arguments, by the names of their parameters.
	Arguments map[string]string `json:"arguments"`
	// Inputs are the results of the calls that give scalar input, in call order.
	Inputs []string `json:"inputs"`
	// Memory holds the blocks behind the arguments and globals.
	Memory []Block `json:"memory,omitempty"`
	// Stream is the bytes that read, fgets and their kin deliver, in hexadecimal.
	Stream string `json:"stream,omitempty"`
	// FailedAllocations are the allocations that give null, counting from 1.
	FailedAllocations []int `json:"failed_allocations,omitempty"`
	// FailedCalls name the other functions of the C library that fail, such as getenv.
	FailedCalls []string `json:"failed_calls,omitempty"`
}

// A Block is memory that a failing run starts with.
type Block struct {
	Base  string `json:"base"`
	Size  int64  `json:"size"`
	Bytes string `json:"bytes"` // the first bytes, in hexadecimal; the rest are zero
}

// A Suppression says what silences a finding.
type Suppression struct {
	By     string `json:"by"`               // "comment" or "baseline"
	Reason string `json:"reason,omitempty"` // as the comment gives it
}
