package ir

import (
	"fmt"
	"strconv"
	"strings"
)

var opNames = [...]string{
	Const: "const", Null: "null", Undef: "undef", Param: "param", GlobalAddr: "global", FuncAddr: "func", Phi: "phi",
	Add: "add", Sub: "sub", Mul: "mul", Div: "div", Rem: "rem", And: "and", Or: "or", Xor: "xor", Shl: "shl", Shr: "shr",
	Eq: "eq", Ne: "ne", Lt: "lt", Le: "le", Not: "not", Convert: "convert", PtrAdd: "ptradd", PtrDiff: "ptrdiff",
	Local: "local", EndLocal: "endlocal", Subscript: "subscript", Load: "load", Store: "store", Copy: "copy", Fill: "fill",
	Call: "call", CallPointer: "callpointer", VaStart: "vastart", VaArg: "vaarg", Unmodelled: "unmodelled",
	Alloc: "alloc", Realloc: "realloc", Free: "free", Apart: "apart", Read: "read", Produce: "produce", Strlen: "strlen",
	Input: "input", Arbitrary: "arbitrary", Assume: "assume", Concrete: "concrete", Native: "native",
	Jump: "jump", Branch: "branch", Return: "return", Unreachable: "unreachable",
}

func (op Op) String() string {
	if int(op) < len(opNames) && opNames[op] != "" {
		return opNames[op]
	}
	return "op" + strconv.Itoa(int(op))
}

// String gives void, bool, ptr, or a letter and a width, as in i32, u8 and f64.
func (s Scalar) String() string {
	bits := strconv.Itoa(int(s.Bits))
	switch {
	case s.Kind == Void:
		return "void"
	case s.Kind == Bool:
		return "bool"
	case s.Kind == Pointer:
		return "ptr"
	case s.Kind == Float:
		return "f" + bits
	case s.Signed:
		return "i" + bits
	}
	return "u" + bits
}

// String prints an instruction as "v3 = add.i32 v1, 2". Constants stand in
// place, and Name and Int follow the operation.
func (v *Instr) String() string {
	var text strings.Builder
	if v.Type.Kind == Void {
		text.WriteString(v.Op.String())
	} else {
		fmt.Fprintf(&text, "v%d = %s.%s", v.ID, v.Op, v.Type)
	}
	if v.Volatile {
		text.WriteString(" volatile")
	}
	if v.Name != "" {
		fmt.Fprintf(&text, " %q", v.Name)
	}
	if v.Op == Const {
		text.WriteString(" " + v.operand())
	} else if v.Int != 0 || v.Op == Param {
		fmt.Fprintf(&text, " [%d]", v.Int)
	}
	separator := " "
	for _, arg := range v.Args {
		text.WriteString(separator + arg.operand())
		separator = ", "
	}
	return text.String()
}

func (v *Instr) operand() string {
	switch {
	case v.Op == Null:
		return "null"
	case v.Op != Const:
		return "v" + strconv.Itoa(v.ID)
	case v.Type.Kind == Float:
		return strconv.FormatFloat(v.Float, 'g', -1, 64)
	case v.Type.Signed:
		return strconv.FormatInt(v.Int, 10)
	}
	return strconv.FormatUint(uint64(v.Int), 10)
}

// String prints the function's blocks, without the definitions of constants.
func (f *Function) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "func %s\n", f.Key)
	for _, b := range f.Blocks {
		fmt.Fprintf(&text, "b%d:%s", b.Index, blockList(" <-", b.Preds))
		if b.Loop != nil {
			fmt.Fprintf(&text, " (loop b%d)", b.Loop.Header.Index)
		}
		for _, v := range b.Instrs {
			if v.Op != Const && v.Op != Null {
				fmt.Fprintf(&text, "\n\t%s", v)
			}
		}
		text.WriteString(blockList(" ->", b.Succs) + "\n")
	}
	return text.String()
}

func blockList(arrow string, blocks []*Block) string {
	if len(blocks) == 0 {
		return ""
	}
	for _, b := range blocks {
		arrow += " b" + strconv.Itoa(b.Index)
	}
	return arrow
}
