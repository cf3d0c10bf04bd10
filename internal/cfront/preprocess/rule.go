package preprocess

import (
	"slices"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// A rule is a definition that has been read.
type rule struct {
	takesArguments bool
	variadic       bool // the last parameter takes all the other arguments
	params         []string
	body           []item
	err            *lex.Error
}

// An item is a token of a macro's body, with the operators around it.
type item struct {
	lex.Token
	param       int    // the index of the parameter that it names, or plain or optional
	option      []item // what __VA_OPT__ encloses
	stringified bool   // # comes before it
	pasted      bool   // ## comes before it
}

// What an item is if it is no parameter.
const (
	plain = -1 - iota
	optional
)

func (d *definition) read() *rule {
	d.once.Do(func() {
		d.rule = new(rule)
		tokens := appendTokens(make([]lex.Token, 0, len(d.lexemes)), d.file, d.lexemes)
		name, rest := tokens[0], tokens[1:]
		if len(rest) > 0 && rest[0].Text == "(" && !rest[0].Spaced {
			rest = d.rule.readParams(name, rest[1:])
		}
		d.rule.body = d.rule.readItems(rest)
	})
	if d.rule.err != nil {
		panic(d.rule.err)
	}
	return d.rule
}

// readParams returns the tokens after the list.
func (r *rule) readParams(name lex.Token, tokens []lex.Token) []lex.Token {
	r.takesArguments = true
	for i, t := range tokens {
		switch afterName := i > 0 && tokens[i-1].Kind == lex.Name; {
		case t.Text == ")":
			return tokens[i+1:]
		case t.Text == "..." && afterName:
			r.variadic = true
		case t.Text == "...":
			r.variadic, r.params = true, append(r.params, "__VA_ARGS__")
		case t.Kind == lex.Name:
			r.params = append(r.params, t.Text)
		}
	}
	r.err = name.Errorf("the parameters of the macro %s do not end", name.Text)
	return nil
}

func (r *rule) readItems(tokens []lex.Token) []item {
	items := make([]item, 0, len(tokens))
	var next item
	for i := 0; i < len(tokens); i++ {
		switch t := tokens[i]; {
		case (t.Text == "##" || t.Text == "%:%:") && len(items) > 0:
			next.pasted = true
		case isHash(t.Text) && r.takesArguments:
			next.stringified, next.Spaced = true, t.Spaced
		default:
			if next.stringified {
				t.Spaced = next.Spaced
			}
			next.Token, next.param = t, slices.Index(r.params, t.Text)
			if length := optionLength(tokens[i:]); length > 0 && r.variadic {
				next.param, next.option = optional, r.readItems(tokens[i+2:i+length-1])
				i += length - 1
			}
			items, next = append(items, next), item{}
		}
	}
	return items
}

// optionLength counts the tokens of the __VA_OPT__(...) that tokens start with, if they do. It may not hold another.
func optionLength(tokens []lex.Token) int {
	if tokens[0].Text != "__VA_OPT__" || len(tokens) < 3 || tokens[1].Text != "(" {
		return 0
	}
	for i, depth := 1, 0; i < len(tokens) && tokens[i].Text != "__VA_OPT__"; i++ {
		if depth += parenthesisStep(tokens[i]); depth == 0 {
			return i + 1
		}
	}
	return 0
}

func parenthesisStep(t lex.Token) int {
	switch t.Text {
	case "(":
		return 1
	case ")":
		return -1
	}
	return 0
}
