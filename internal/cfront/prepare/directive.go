package prepare

import (
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/lower"
)

// ToRoot stands before the name of a header that was absolute. The parser puts a
// folder before every name, and this climbs out of any.
const ToRoot = "../../../../../../../../../../../../../../../../../../../../../../../../../../../../../../../.."

// Refused starts the text of an #error that stands for a directive that is not supported.
const Refused = "refused: "

// directive handles the start of a line that begins with hash.
func (r *rewriter) directive(hash token) {
	ahead := r.lexer
	verb := ahead.code()
	rest := func(with string) { r.replace(hash.start, lineEnd(r.lexer), with) }
	switch verb.text {
	case "", "\n", "if", "ifdef", "ifndef", "elif", "else", "endif", "undef", "error":
	case "define":
		r.define(ahead)
	case "include", "include_next":
		r.include(ahead)
	case "elifdef":
		r.replace(hash.start, verb.end, "#elif defined")
	case "elifndef":
		r.replace(hash.start, verb.end, "#elif !defined")
	case "pragma":
		if assertion, ok := r.pack(ahead); ok {
			rest(assertion)
		}
	case "line", "warning", "ident", "sccs": // reports point at the file as it is
		rest("")
	case "embed":
		rest("#error " + Refused + "#embed is not supported")
	default:
		if verb.kind == number { // a line marker
			rest("")
		} else {
			rest("#error " + Refused + "the directive #" + strings.Trim(verb.text, `"'`) + " is not known")
		}
	}
}

func lineEnd(l lexer) int {
	for {
		if t := l.next(); t.kind == newline || t.kind == end {
			return t.start
		}
	}
}

// include skips the header's name, in which // and ' mean nothing.
func (r *rewriter) include(ahead lexer) {
	opening := ahead.code()
	closing := map[byte]byte{'<': '>', '"': '"'}[(opening.text + " ")[0]]
	line, _, _ := strings.Cut(r.text[min(opening.start+1, len(r.text)):], "\n")
	length := strings.IndexByte(line, closing)
	if length < 0 {
		return
	}
	header := strings.ReplaceAll(line[:length], `\`, "/")
	spelled := r.text[r.at:opening.start+1] + header + string(closing)
	if strings.HasPrefix(header, "/") {
		spelled = r.text[r.at:opening.start] + "<" + ToRoot + header + ">"
	}
	r.replace(r.at, opening.start+length+2, spelled)
}

// pack reads the text of a pragma, and returns the assertion that stands for it if it is a pack.
func (r *rewriter) pack(pragma lexer) (assertion string, ok bool) {
	if pragma.code().text != "pack" || pragma.code().text != "(" {
		return "", false
	}
	args, ok := r.group(&pragma)
	return "_Static_assert(" + lower.PackCall + "(" + strings.Join(args, ",") + `), "");`, ok
}

func (r *rewriter) pragmaOperator(keyword token) {
	ahead := r.lexer
	if opening, text, closing := ahead.code(), ahead.code(), ahead.code(); opening.text == "(" && text.kind == literal && closing.text == ")" {
		if assertion, ok := r.pack(lexer{text: text.text[1:]}); ok {
			r.replace(keyword.start, closing.end, assertion)
		}
	}
}
