// Package ir is a small typed SSA form for C, with explicit widths,
// conversions, loads and stores.
//
// A scalar variable whose address is never taken is a value. Everything else
// lives in a block of memory: a [Local], a [Global] or an allocation. A pointer
// is a block and a byte offset. Structs and arrays are never values: they are
// copied with [Copy], passed as a pointer to the caller's own copy, and
// returned through a hidden first parameter.
//
// The control flow of every function is reducible and in loop-closed form: a
// value defined in a loop is used outside it only by a [Phi] of an exit block.
// Nothing changes once it is linked, so it is safe to share between goroutines.
package ir

// A Pos is a place in a source file. Lines and columns count from 1, columns in
// bytes of UTF-8.
type Pos struct {
	File         string
	Line, Column int
}

// A Scope resolves keys. The key of a function or global is unique in a
// program: its name if it has external linkage.
type Scope interface {
	// Function returns the function with that key, or nil.
	Function(key string) *Function
	// Global returns the global with that key, or nil.
	Global(key string) *Global
}

// A Target is what the code that reads IR has to know about the machine.
type Target struct {
	PointerBits, LongBits, IntBits, WcharBits int
	UnsignedChar, BigEndian                   bool
}

// A Signature is what a caller sees of a function.
type Signature struct {
	Key, Name string
	Params    []Parameter
	Result    *Type // as declared
	Variadic  bool
	Static    bool
	Attrs     Attributes
}

// A Parameter is a formal parameter.
type Parameter struct {
	Name string
	Type *Type // as declared, with arrays decayed; a struct arrives as a pointer to a copy
	// Hidden marks the pointer through which a struct is returned.
	Hidden bool
	// AtLeast is n for a parameter declared [static n] with a constant n.
	AtLeast int64
}

// Attributes are what a declaration promises. Parameters count from 0.
type Attributes struct {
	NoReturn     bool
	ReturnsTwice bool
	Weak         bool // its address is null if nothing defines it
	Pure         bool // changes no memory
	NonNull      []int
	AllocSize    []int // the result's size is the product of these parameters
	Access       []AccessAttribute
}

// An AccessAttribute says that a function uses Count elements behind Pointer,
// or one element if Count is -1.
type AccessAttribute struct {
	Pointer, Count int
	Read, Write    bool
}

// A Function is a signature and, if it is defined, a body.
type Function struct {
	Signature
	Pos     Pos
	EndLine int
	Target  *Target
	// AddressTaken says that the function is used other than by calling it.
	AddressTaken bool
	// System says that it is defined or declared in a system header, or stands
	// for an alias, and so is not the user's code.
	System  bool
	Hook    Hook
	Linkage Linkage

	// Blocks are the reachable blocks in reverse postorder, the entry first
	// and the blocks of each loop together. It is empty for a declaration.
	Blocks []*Block
	Loops  []*Loop // outer loops before inner ones
	Sites  []*Site
	Values int // every Instr.ID is less than this

	types Digest // of all the types that it mentions, if it was decoded
}

// A Hook says that a function runs before main or after it, without a call.
type Hook struct {
	Before, After bool
	// Priority orders hooks: the lowest is the first before main, and the last after it.
	Priority int
	// Backward says of a list that its last function counts as its first.
	Backward bool
}

// A Block is straight-line code: its phis, then other instructions, then one
// of Jump, Branch, Return and Unreachable.
type Block struct {
	Index        int // in Function.Blocks
	Instrs       []*Instr
	Preds, Succs []*Block // no block occurs twice in either
	Loop         *Loop    // the innermost, or nil
	// StatementLine is the line of the first statement that starts in the block,
	// or 0 if none does. A statement such as x = 1 leaves no instruction.
	StatementLine int
}

// A Loop is a natural loop. It has exactly one edge from outside, into Header.
type Loop struct {
	Header *Block
	Blocks []*Block // a run of Function.Blocks that starts with Header, inner loops included
	Parent *Loop
	Pos    Pos
}

// Contains reports whether b lies in l or in a loop inside it.
func (l *Loop) Contains(b *Block) bool {
	return b.Index >= l.Header.Index && b.Index < l.Header.Index+len(l.Blocks)
}

// A Site is one expression of the source that uses memory or calls. All the
// instructions that carry it out share the site: a[i]++ has a Subscript, a
// Load and a Store.
type Site struct {
	Index int // in Function.Sites
	Pos   Pos
	Text  string // the expression, on one line and cut short
	// Length is how many bytes of its first line the expression takes. Code that
	// comes from a macro has the place, text and length of the macro's use.
	Length int
	// Counted marks a load or store through a pointer or a subscript, as
	// opposed to the use of a variable by name, or a call.
	Counted bool
	Args    []Span // of a call
}

// A Span is a stretch of one source line.
type Span struct {
	Pos    Pos
	Length int
}

// A Global is a block that lasts for the whole run: a variable with static
// storage or a string literal.
type Global struct {
	Key, Name string
	Pos       Pos
	Type      *Type
	Size      int64 // -1 if no declaration gives it
	Defined   bool  // the initial value is known
	Literal   bool  // a string literal, whose Name is its spelling
	// Fixed says that it always holds its initial value: it is const, or it is
	// static and nothing writes it or lets its address out. It implies Defined.
	Fixed bool
	// Const says that it is declared const and not volatile, or is a literal.
	Const   bool
	Linkage Linkage
	// Init holds the first bytes of the initial value. The rest are zero.
	Init []byte
	// Addresses are the pointers in the initial value, by ascending Offset.
	Addresses []Address
	// Hook applies to the functions among Addresses, as in the section .init_array.
	Hook Hook
}

// An Address is a pointer in the initial value of a global.
type Address struct {
	Offset   int64
	Key      string
	Function bool // Key is a function, not a global
	Addend   int64
}

// A Linkage says how a definition combines with others of its name.
type Linkage uint8

// The linkages. Of the last three, a later one gives way to an earlier.
const (
	External  Linkage = iota // visible to all units
	Internal                 // static: its unit's own
	Tentative                // a global with no initialiser
	Weak                     // declared weak, or an inline definition
)

// A Unit is one compiled source file. It holds every function and global that
// its code mentions, defined or not.
type Unit struct {
	Path      string
	Target    *Target
	Functions []*Function // definitions in source order, then declarations
	Globals   []*Global
	Files     []File   // all that were read, Path first
	Absent    []string // paths where a header was looked for in vain
}

// A File is a source file or header that went into a unit.
type File struct {
	Path   string
	Digest Digest // of its decoded text
	System bool
}

// A Digest is a SHA-256 hash.
type Digest [32]byte

// LP64 is the target of x86-64 Linux.
var LP64 = Target{PointerBits: 64, LongBits: 64, IntBits: 32, WcharBits: 32}

// References yields the instructions of f whose Name is a key: each Call,
// FuncAddr and GlobalAddr.
func (f *Function) References(yield func(*Instr) bool) {
	for _, b := range f.Blocks {
		for _, v := range b.Instrs {
			if (v.Op == Call || v.Op == FuncAddr || v.Op == GlobalAddr) && !yield(v) {
				return
			}
		}
	}
}
