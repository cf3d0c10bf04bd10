package contract

import "strings"

// An Expr is an immutable expression in C syntax. Naming makes one from
// structure, and the parser makes one from text.
type Expr struct {
	Form Form
	Text string
	Args []*Expr
	size int // as a tree
	// ofPointers marks a difference of pointers, which a sum may not take apart.
	ofPointers bool
}

// A Form is the shape of an expression.
type Form uint8

// The forms, where a and b are the Args.
const (
	Leaf   Form = iota // Text, a name or a number
	Call               // Text(a, ...)
	Index              // a[b]
	Member             // a and then Text, which starts with . or ->
	Prefix             // Text and then a
	Cast               // (Text)a, or (Text) alone as the operand of sizeof
	Infix              // a Text b; a comparison of a comparison is a chain
)

// NewExpr returns an expression.
func NewExpr(form Form, text string, args ...*Expr) *Expr {
	e := &Expr{Form: form, Text: text, Args: args, size: 1}
	for _, a := range args {
		e.size += a.size
	}
	return e
}

func leaf(text string) *Expr                  { return NewExpr(Leaf, text) }
func infix(a *Expr, op string, b *Expr) *Expr { return NewExpr(Infix, op, a, b) }

func (e *Expr) is(form Form, text string) bool { return e.Form == form && e.Text == text }

// Rewrite returns e with each part, innermost first, replaced by its image.
func (e *Expr) Rewrite(image func(*Expr) *Expr) *Expr {
	args := make([]*Expr, len(e.Args))
	for i, a := range e.Args {
		args[i] = a.Rewrite(image)
	}
	return image(NewExpr(e.Form, e.Text, args...))
}

// Operands returns the operands of a run of the infix operator op, or e alone.
func (e *Expr) Operands(op string) []*Expr {
	if !e.is(Infix, op) {
		return []*Expr{e}
	}
	return append(e.Args[0].Operands(op), e.Args[1].Operands(op)...)
}

// Join is the inverse of [Expr.Operands]. There must be an operand.
func Join(op string, operands []*Expr) *Expr {
	e := operands[0]
	for _, next := range operands[1:] {
		e = infix(e, op, next)
	}
	return e
}

// How tightly each sort of operator binds.
const (
	bindsNothing = iota
	bindsOr
	bindsAnd
	bindsComparison
	bindsSum
	bindsProduct
	bindsPrefix
	bindsPostfix
)

func infixBinding(op string) int {
	switch op {
	case "||":
		return bindsOr
	case "&&":
		return bindsAnd
	case "==", "!=", "<", "<=", ">", ">=":
		return bindsComparison
	case "+", "-":
		return bindsSum
	case "*", "/", "%":
		return bindsProduct
	}
	return bindsNothing
}

func (e *Expr) binding() int {
	switch e.Form {
	case Infix:
		return infixBinding(e.Text)
	case Prefix, Cast:
		return bindsPrefix
	}
	return bindsPostfix
}

// String prints e with the parentheses that C needs, and those around && inside ||.
func (e *Expr) String() string { return e.operand(bindsNothing) }

// operand prints e for a place that needs at least the given binding.
func (e *Expr) operand(least int) string {
	var b strings.Builder
	e.write(&b, least)
	return b.String()
}

func (e *Expr) write(b *strings.Builder, least int) {
	if e.binding() < least || least != bindsNothing && least < bindsAnd && e.binding() == bindsAnd {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	switch e.Form {
	case Leaf:
		b.WriteString(e.Text)
	case Call:
		b.WriteString(e.Text + "(")
		for i, a := range e.Args {
			if i > 0 {
				b.WriteString(", ")
			}
			a.write(b, bindsNothing)
		}
		b.WriteByte(')')
	case Index:
		e.Args[0].write(b, bindsPostfix)
		b.WriteString("[" + e.Args[1].String() + "]")
	case Member:
		e.Args[0].write(b, bindsPostfix)
		b.WriteString(e.Text)
	case Prefix:
		b.WriteString(e.Text)
		e.Args[0].write(b, bindsPrefix)
	case Cast:
		b.WriteString("(" + e.Text + ")")
		for _, a := range e.Args {
			a.write(b, bindsPrefix)
		}
	case Infix:
		e.writeInfix(b)
	}
}

func (e *Expr) writeInfix(b *strings.Builder) {
	left, right := e.binding(), e.binding()+1
	if left <= bindsAnd {
		right = left
	}
	e.Args[0].write(b, left)
	if e.Text == "*" && e.Args[1].binding() != bindsPrefix {
		b.WriteString("*")
	} else {
		b.WriteString(" " + e.Text + " ")
	}
	e.Args[1].write(b, right)
}
