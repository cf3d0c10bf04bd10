package prepare

import (
	"slices"
	"strings"
)

// The parser takes attributes in fewer places than compilers do, and of a list
// of three or more it keeps only the first and the last. So the ones that mean
// nothing here are removed, and each of the others gets a list of its own.

// irrelevant is sorted. A name that is not known has to stay: it may be a macro.
var irrelevant = strings.Fields(`
	alloc_align artificial availability cold deprecated error fallthrough flatten format format_arg hot leaf likely
	malloc may_alias maybe_unused no_instrument_function no_sanitize no_sanitize_address noclone nodebug nodiscard
	noinline nonstring nothrow optimize reproducible returns_nonnull section sentinel target unavailable unlikely
	unsequenced unused used visibility warn_unused_result warning`)

func attributeName(attribute string) string {
	l := lexer{text: attribute}
	return strings.Trim(l.next().text, "_")
}

func isIrrelevant(attribute string) bool {
	_, found := slices.BinarySearch(irrelevant, attributeName(attribute))
	return found
}

func spell(attributes []string) (text string) {
	for _, a := range attributes {
		text += "__attribute__((" + a + "))"
	}
	return text
}

// attributeList reads the ((...)) after __attribute__.
func (r *rewriter) attributeList(l *lexer) (attributes []string, ok bool) {
	if outer, inner := l.code(), l.code(); outer.text != "(" || inner.text != "(" {
		return nil, false
	}
	attributes, ok = r.group(l)
	return attributes, ok && l.code().text == ")"
}

func (r *rewriter) gnuAttributes(keyword token) {
	ahead := r.lexer
	switch list, ok := r.attributeList(&ahead); {
	case ok && r.macro != nil && len(list) == 1 && (list[0] == "__VA_ARGS__" || list[0] == r.macro.rest):
		r.replace(keyword.start, ahead.at, "__antiframe_attributes(__VA_ARGS__)")
	case ok && (len(list) > 2 || slices.ContainsFunc(list, isIrrelevant)):
		r.replace(keyword.start, ahead.at, spell(slices.DeleteFunc(list, isIrrelevant)))
	}
}

// enumAttributes moves those that follow the keyword enum in front of it. A macro
// for one is known by a tag that follows it, or by a name such as __packed.
func (r *rewriter) enumAttributes(keyword token) {
	ahead := r.lexer
	first := ahead.code()
	if strings.HasPrefix(first.text, "__attribute") {
		if list, ok := r.attributeList(&ahead); ok {
			r.replace(keyword.start, ahead.at, spell(slices.DeleteFunc(list, isIrrelevant))+" enum")
		}
		return
	}
	second := ahead.pastLines()
	packs := strings.HasSuffix(first.text, "PACKED") || strings.HasPrefix(first.text, "__") && strings.Contains(first.text, "packed")
	if first.kind == name && (second.text == "{" && packs || second.kind == name && ahead.pastLines().text == "{") {
		r.replace(keyword.start, first.end, first.text+" enum")
	}
}

// standardAttributes turns C23's [[...]] into GNU attributes.
func (r *rewriter) standardAttributes(bracket token) {
	ahead := r.lexer
	ahead.code()
	list, ok := r.group(&ahead)
	if !ok || ahead.code().text != "]" {
		return
	}
	for i, a := range list {
		if _, plain, scoped := strings.Cut(a, "::"); scoped && !strings.Contains(a[:len(a)-len(plain)], "(") {
			list[i] = strings.TrimSpace(plain)
		}
	}
	r.replace(bracket.start, ahead.at, spell(slices.DeleteFunc(list, isIrrelevant)))
}
