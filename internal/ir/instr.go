package ir

// An Instr is an instruction, and the value that it defines. Every operand is
// an instruction of the same function that dominates its use.
type Instr struct {
	Op   Op
	Type Scalar // of the result
	// Volatile marks a Load or Store of a volatile or atomic object.
	Volatile bool
	ID       int
	Args     []*Instr
	Int      int64   // a constant that Op explains
	Float    float64 // of a floating Const
	Name     string  // a key or text that Op explains; for a Phi, the variable's name if it has one
	Decl     *Type   // a declared type that Op explains, or nil
	Site     *Site   // set on all that can fail and on calls, except in library models
	Block    *Block
}

// An Op says what an instruction does. Below, a, b and c are its Args.
type Op uint8

// Values. Const, Null, Undef, Param, GlobalAddr and FuncAddr stand in the entry block.
const (
	// Const is Int, sign- or zero-extended as Type says, or Float. A Bool is 0 or 1.
	Const Op = iota
	// Null is the null pointer.
	Null
	// Undef is the value of a variable that was never assigned, called Name.
	Undef
	// Param is the parameter with index Int.
	Param
	// GlobalAddr points to the start of the global with key Name.
	GlobalAddr
	// FuncAddr points to the function with key Name.
	FuncAddr
	// Phi is Args[i] when control came from Block.Preds[i].
	Phi

	// Add to Xor compute in Type, which both operands have. Results wrap. Div
	// and Rem round towards zero; an integer division by zero ends the run.
	Add
	Sub
	Mul
	Div
	Rem
	And
	Or
	Xor
	// Shl and Shr shift a by b, which has any integer type. Shr keeps the sign
	// of a signed a. A count outside the width gives an arbitrary result.
	Shl
	Shr

	// Eq to Le compare operands of one type, pointers included, and give a Bool.
	Eq
	Ne
	Lt
	Le
	// Not negates a Bool.
	Not

	// Convert converts a to Type as C does: between integers, floats and
	// pointers, and from Bool to an integer. Nothing converts to Bool.
	Convert
	// PtrAdd is the pointer a moved by b * Int bytes. b is any integer, and Int
	// may be negative. For a member, b is constant, Decl is the struct or union
	// and Name is the member.
	PtrAdd
	// PtrDiff is the distance in bytes from the pointer b up to the pointer a.
	PtrDiff

	// Local starts a block of a bytes, of arbitrary content, for the variable
	// Name of type Decl. It lasts until an EndLocal, the function's return, or
	// the next run of this instruction; if Int is 1 (alloca) only the return ends it.
	// Its Site is the declaration.
	Local
	// EndLocal ends the block that a points to. a is a Local or a Phi of one.
	EndLocal
	// Subscript fails unless 0 <= a < b: an index into a member array or an
	// inner dimension, about to be read (Int 0) or written (Int 1). Name is the
	// array, and Decl its element.
	Subscript
	// Load reads a value of Type at a. Int is LoadsCode or 0.
	Load
	// Store writes b at a.
	Store
	// Copy copies c bytes from b to a, which may overlap.
	Copy
	// Fill sets c bytes at a to the low byte of b.
	Fill

	// Call calls the function with key Name. In C without prototypes the Args
	// need not match its parameters, nor Type its result.
	Call
	// CallPointer calls the function that a points to, with the other Args.
	CallPointer
	// VaStart sets up the va_list at a, which has Int bytes.
	VaStart
	// VaArg takes the next argument from the va_list at a. A struct comes as a pointer to a copy.
	VaArg
	// Unmodelled stands for code whose effect is not known, such as assembly;
	// Name says what it is. It may change all memory, and gives any result. Its
	// Args are the values and addresses that the code mentions.
	Unmodelled

	// The rest, up to Jump, are what the models of the C library are made of.
	// Produce and Arbitrary also stand for arithmetic on vectors and complex numbers.

	// Alloc gives a new heap block of a bytes, or null. Int holds AllocFlags.
	Alloc
	// Realloc gives null and changes nothing, or ends the heap block a (which
	// may be null) and gives a new one of b bytes that starts with its content.
	Realloc
	// Free ends the heap block that starts at a, unless a is null.
	Free
	// Apart fails if b bytes at a overlap Args[3] bytes at c.
	Apart
	// Read needs b readable bytes at a. It also carries the site of the source
	// when a struct is copied between two pointers.
	Read
	// Produce writes b arbitrary bytes at a. Int holds ProduceFlags.
	Produce
	// Strlen counts the elements of Int bytes at a before the first that is
	// zero, and reads that one too. With a second operand it reads at most b elements.
	Strlen
	// Input is a value of outside input, from a to b inclusive.
	Input
	// Arbitrary is some value from a to b inclusive that no witness may rely on.
	// Without operands it is any value of Type.
	Arbitrary
	// Assume ends the run, harmlessly, unless the Bool a holds.
	Assume
	// Concrete is a Bool: true in the interpreter and false in proofs. It lets a
	// model give both the exact result and a simpler description that covers it.
	Concrete
	// Native is computed by the interpreter's function Name. It occurs only where Concrete holds.
	Native

	// Jump goes to Block.Succs[0].
	Jump
	// Branch goes to Block.Succs[0] if the Bool a holds, and else to Succs[1].
	// Its Site, if any, is the condition.
	Branch
	// Return returns a, or nothing.
	Return
	// Unreachable ends the run harmlessly, as exit and abort do.
	Unreachable
)

// AllocFlags, for the Int of an [Alloc].
const (
	AllocZeroed  = 1 << iota // all its bytes are zero
	AllocLibrary             // it belongs to the library: it never fails, and may not be freed
)

// ProduceFlags, for the Int of a [Produce].
const (
	ProduceOutside = 1 << iota // the bytes are outside input
	ProduceNonZero             // none of them is zero
)

// LoadsCode marks the Load of a pointer to a function.
const LoadsCode = 1
