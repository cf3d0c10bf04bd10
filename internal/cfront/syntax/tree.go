package syntax

import (
	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// A Node is a piece of syntax. The span of an expression is all of it, without
// parentheses around it; that of a statement is its keyword, and that of a
// declarator its name.
type Node interface{ Where() lex.Span }

// An Expr is a node that is an expression, or what may stand in place of one:
// a [*TypeName] as an operand, or an [*InitList] as an initialiser.
type Expr = Node

// IsExpression reports whether a statement is one.
func IsExpression(statement Node) bool {
	switch statement.(type) {
	case nil, *Block, *If, *Switch, *Loop, *Jump, *Labeled, *LocalLabels, *Asm, *Declaration, *Function, *StaticAssert:
		return false
	}
	return true
}

// Expressions.
type (
	// A Name is an identifier.
	Name struct {
		lex.Span
		Text string
	}
	// A Number is an integer or floating constant.
	Number struct {
		lex.Span
		Text string
	}
	// A Character is a character constant.
	Character struct {
		lex.Span
		Text string
	}
	// A String is string literals in a row.
	String struct {
		lex.Span
		Prefix string   // that of any which has one
		Bodies []string // what stands between the quotes of each
	}
	// A Unary is a prefix operator, sizeof, _Alignof, __alignof__, __real__ or __imag__.
	Unary struct {
		lex.Span
		Op string
		X  Expr
	}
	// A Postfix is X++ or X--.
	Postfix struct {
		lex.Span
		Op string
		X  Expr
	}
	// A Binary is X Op Y, for an operator that has a [lex.Precedence].
	Binary struct {
		lex.Span
		Op   string
		X, Y Expr
	}
	// An Assign is X Op= Y. Op is empty for a plain assignment.
	Assign struct {
		lex.Span
		Op   string
		X, Y Expr
	}
	// A Conditional is If ? Then : Else. Then may be nil.
	Conditional struct {
		lex.Span
		If, Then, Else Expr
	}
	// A Comma is two or more expressions with commas between.
	Comma struct {
		lex.Span
		List []Expr
	}
	// A Cast is (Type)X.
	Cast struct {
		lex.Span
		Type *TypeName
		X    Expr
	}
	// A Call is Callee(Args).
	Call struct {
		lex.Span
		Callee Expr
		Args   []Expr
	}
	// An Index is X[I].
	Index struct {
		lex.Span
		X, I Expr
	}
	// A Member is X.Name or X->Name.
	Member struct {
		lex.Span
		X     Expr
		Name  Name
		Arrow bool
	}
	// An Origin is an object of Type at address 0. The argument of __builtin_offsetof is a part of one.
	Origin struct {
		lex.Span
		Type *TypeName
	}
	// A CompoundLiteral is (Type){...}.
	CompoundLiteral struct {
		lex.Span
		Type *TypeName
		Init *InitList
	}
	// A StatementExpr is ({...}).
	StatementExpr struct {
		lex.Span
		Block *Block
	}
	// A Generic is a _Generic selection on X. A nil among Types is the default.
	Generic struct {
		lex.Span
		X       Expr
		Types   []*TypeName
		Choices []Expr
	}
	// A LabelAddress is &&Label.
	LabelAddress struct {
		lex.Span
		Label Name
	}
)

// Statements. An expression or a declaration is one too, and an empty statement is nil.
type (
	// A Block is {Items}. Its span is the closing brace.
	Block struct {
		lex.Span
		Items []Node
	}
	// An If is if (Test) Then else Else.
	If struct {
		lex.Span
		Test       Expr
		Then, Else Node
	}
	// A Switch is switch (X) Body.
	Switch struct {
		lex.Span
		X    Expr
		Body Node
	}
	// A Loop is for (Init; Before; Step) Body, while (Before) Body, or do Body while (After).
	Loop struct {
		lex.Span
		Init, Body          Node
		Before, Step, After Expr
	}
	// A Jump is break, continue, return X, goto Label or goto *X.
	Jump struct {
		lex.Span
		Keyword string
		Label   Name
		X       Expr
	}
	// A Labeled is a statement with all the labels before it.
	Labeled struct {
		lex.Span
		Labels []Label
		Body   Node
	}
	// A Label is a name, default, or case Low ... High. High is Low unless it is written.
	Label struct {
		Name      // the keyword, if it has one
		Low, High Expr
	}
	// LocalLabels are those that __label__ declares.
	LocalLabels struct {
		lex.Span
		Names []Name
	}
	// An Asm is a statement of assembly. If a macro spells only its keyword, as in ASM(...), its span is all of it.
	Asm struct {
		lex.Span
		Template        string
		Outputs, Inputs []AsmOperand
		Targets         []Name
	}
	// An AsmOperand is "Constraint"(X).
	AsmOperand struct {
		Constraint string
		X          Expr
	}
)

// Declarations.
type (
	// A Declaration declares variables, functions, types or members.
	Declaration struct {
		lex.Span
		Specifiers
		Declarators []*Declarator
	}
	// A Function is the definition of one.
	Function struct {
		lex.Span
		Specifiers
		Declarator *Declarator
		OldStyle   []*Declaration // of the parameters, in a K&R definition
		Body       *Block
		Mentions   []*Name // all the names in its expressions
	}
	// A StaticAssert is _Static_assert(X, ...).
	StaticAssert struct {
		lex.Span
		X Expr
	}
	// A TypeName is a type with no name declared, or a parameter.
	TypeName struct {
		lex.Span
		Specifiers
		Declarator Declarator
	}
)

// Specifiers are what stands before the declarators of a declaration.
type Specifiers struct {
	// Base is a *Name of a keyword or typedef, a *Record, an *Enum, a *Typeof,
	// or nil if there are only words such as unsigned and int.
	Base                            Node
	Longs                           uint8
	Int, Signed, Unsigned, Complex  bool
	Typedef, Extern, Static, Inline bool
	Register                        bool
	Auto                            bool // the initialiser gives the type, unless a word does
	Qualifiers
	Attributes []Attribute // with _Noreturn as noreturn, and _Alignas under its own name
}

// Qualifiers are those of a type.
type Qualifiers struct {
	Plain  ctype.Qualifiers
	Atomic bool
}

// An Attribute is one in GNU's or C23's form. Its Name has no underscores around it.
type Attribute struct {
	Name string
	Args []Expr // only for the attributes that change what code means
}

// Types that are more than a name.
type (
	// A Record is a struct or union.
	Record struct {
		lex.Span
		Keyword, Tag string
		Defines      bool
		Members      []Node // each a *Declaration or a *StaticAssert
		Attributes   []Attribute
		Pack         int64 // the limit that #pragma pack sets, or 0
	}
	// An Enum is an enumeration.
	Enum struct {
		lex.Span
		Tag         string
		Underlying  *TypeName
		Enumerators []Enumerator
		Attributes  []Attribute
	}
	// An Enumerator is Name = Value. Value may be nil.
	Enumerator struct {
		Name  string
		Value Expr
	}
	// A Typeof is __typeof__(X), __typeof_unqual__(X), _Atomic(X) or _BitInt(X).
	Typeof struct {
		lex.Span
		Keyword string
		X       Expr
	}
)

// A Declarator makes a type from that of its specifiers, and may give it a name.
type Declarator struct {
	lex.Span
	Name       string
	Steps      []Step // in the order in which the type is built
	Attributes []Attribute
	Label      string // what __asm__("...") calls it
	Init       Expr
	Width      Expr // of a bit-field
}

// A Step makes a pointer, an array or a function of a type.
type Step struct {
	Kind ctype.Kind
	Qualifiers
	Static              bool // an array parameter has at least Length elements
	Prototype, Variadic bool
	Length              Expr
	Params              []*TypeName // only names, unless it is a Prototype
}

// Initialisers.
type (
	// An InitList is {Items}.
	InitList struct {
		lex.Span
		Items []InitItem
	}
	// An InitItem is Designators = Value.
	InitItem struct {
		Designators []Designator
		Value       Expr
	}
	// A Designator is .Name or [Low ... High]. High is Low unless it is written.
	Designator struct {
		Name
		Low, High Expr
	}
)
