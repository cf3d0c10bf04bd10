package generate

import (
	"fmt"
	"strconv"
	"strings"
)

// directive returns the text that a directive stands for, which may hold more of them.
//
//	@any(a, b, ...)             one of them
//	@slip(right, wrong)         the first, unless this is the program's slip
//	@up(i, from, to, {body})    a loop over from <= i < to
//	@down(i, count, {body})     a loop from count - 1 down to 0
//	@buffer(type, name, count)  that many zeros, somewhere in memory
//	@data(type, name, count)    the same, filled with numbers from 0 to 10
//	@text(name, length)         a string of letters, spaces and colons
//	@digest(name)               adds a buffer to the checksum
//
// The body of a loop may break but not continue. A count is at least 2, and
// does not fall as the inputs grow. A slip appends "- 1" to it, so it has no looser operator.
func (w *writer) directive(name string, args []string) string {
	switch name {
	case "any":
		return w.pick(args...)
	case "slip":
		return w.slip(args[0], args[1])
	case "up":
		return w.loop(upwardLoops, "VAR", args[0], "FROM", args[1], "TO", args[2], "BODY", args[3])
	case "down":
		return w.loop(downwardLoops, "VAR", args[0], "TO", args[1], "BODY", args[2])
	case "buffer":
		return w.buffer(args[0], args[1], args[2])
	case "data":
		return w.buffer(args[0], args[1], args[2]) +
			fmt.Sprintf("\nfor (size_t at = 0; at < %[1]s_count; at++) %[1]s[at] = (at * %[2]d + C * 5 + K) %% 11;", args[1], 1+w.IntN(7))
	case "text":
		return w.text(args[0], args[1])
	case "digest":
		return fmt.Sprintf("for (size_t at = 0; at < %[1]s_count; at++) sum = sum * 31 + %[1]s[at];", args[0])
	}
	panic("an idiom has the unknown directive @" + name)
}

func (w *writer) slip(right, wrong string) string {
	w.slips++
	if w.slips-1 == w.slipAt {
		return wrong
	}
	return right
}

var upwardLoops = []string{
	"for (INDEX VAR = FROM; VAR @slip(<, <=) TO; VAR++) BODY",
	"for (INDEX VAR = FROM; VAR @slip(<, <=) TO; VAR++) BODY",
	"for (INDEX VAR = FROM; VAR + @slip(1, 0) <= TO; VAR += 1) BODY",
	"if (FROM <= TO) for (INDEX VAR = FROM; VAR != TO@slip(, + 1); ++VAR) BODY",
	"{ INDEX VAR = FROM; while (TO @slip(>, >=) VAR) { BODY VAR++; } }",
	"{ INDEX VAR = FROM; if (VAR < TO) do BODY while (++VAR @slip(<, <=) TO); }",
	"for (INDEX VAR = FROM;; VAR++) { if (VAR @slip(>=, >) TO) break; BODY }",
	"do { INDEX VAR = FROM; LABEL: if (VAR @slip(<, <=) TO) { BODY VAR++; goto LABEL; } } while (0);",
	"do { INDEX VAR = FROM; goto LABEL; do { BODY VAR++; LABEL:; } while (VAR @slip(<, <=) TO); } while (0);",
	"{ INDEX VAR = FROM; for (long VAR_left = (long)(TO) - (long)(FROM); VAR_left @slip(>, >=) 0; VAR_left--, VAR++) BODY }",
}

var downwardLoops = []string{
	"for (INDEX VAR = TO@slip(, + 1); VAR-- > 0;) BODY",
	"for (long VAR = (long)(TO) - @slip(1, 0); VAR >= @slip(0, -1); VAR--) BODY",
	"{ INDEX VAR = TO@slip(, + 1); while (VAR > 0) { --VAR; BODY } }",
	"for (INDEX VAR_left = TO; VAR_left > 0; VAR_left--) { INDEX VAR = VAR_left - @slip(1, 0); BODY }",
	"if (TO > 0) for (size_t VAR = TO - @slip(1, 0); VAR != (size_t)-1; VAR--) BODY",
}

func (w *writer) loop(forms []string, parts ...string) string {
	w.labels++
	parts = append(parts, "LABEL", "again"+strconv.Itoa(w.labels))
	return strings.NewReplacer(parts...).Replace(w.pick(forms...))
}

// These declare NAME, with room for COUNT elements in this run or for MOST in any.
var storages = []string{
	"size_t NAME_count = COUNT; TYPE *NAME = calloc(NAME_count, sizeof(TYPE)); if (!NAME) return 0;",
	"size_t NAME_count = COUNT; TYPE *NAME = calloc(NAME_count, sizeof(TYPE)); if (!NAME) return 0;",
	"size_t NAME_count = COUNT; TYPE *NAME = malloc(NAME_count * sizeof *NAME); if (NAME == NULL) abort(); memset(NAME, 0, NAME_count * sizeof *NAME);",
	"size_t NAME_count = COUNT; TYPE *NAME = realloc(malloc(1), sizeof(TYPE) * NAME_count); if (!NAME) return 0; memset(NAME, 0, sizeof(TYPE) * NAME_count);",
	"size_t NAME_count = COUNT; TYPE NAME[NAME_count]; memset(NAME, 0, sizeof NAME);",
	"size_t NAME_count = COUNT; TYPE *NAME = alloca(NAME_count * sizeof(TYPE)); memset(NAME, 0, NAME_count * sizeof(TYPE));",
	"size_t NAME_count = COUNT; struct { long head; TYPE tail[]; } *NAME_box = calloc(1, sizeof(long) + NAME_count * sizeof(TYPE)); if (!NAME_box) return 0; TYPE *NAME = NAME_box->tail;",
	"size_t NAME_count = MOST; TYPE NAME[MOST] = {0};",
	"size_t NAME_count = MOST; TYPE NAME[MOST] = {0};",
	"size_t NAME_count = MOST; static TYPE NAME[MOST];",
}

func (w *writer) buffer(element, name, count string) string {
	count = w.slip(count, count+" - 1")
	var highs []string
	for _, input := range w.inputs {
		highs = append(highs, input.Name, strconv.FormatInt(input.High, 10))
	}
	most := strings.NewReplacer(highs...).Replace(count)
	return strings.NewReplacer("TYPE", element, "NAME", name, "COUNT", count, "MOST", most).Replace(w.pick(storages...))
}

// text fills no more than the buffer holds, so that a buffer which is one short
// fails where the string is read.
func (w *writer) text(name, length string) string {
	fill := w.pick(
		"memset(NAME, 'x', LENGTH);",
		"for (size_t at = 0; at < LENGTH; at++) NAME[at] = 'a' + at;",
		`for (size_t at = 0; at < LENGTH; at++) NAME[at] = "a :b"[(at + C) % 4];`)
	return w.buffer("char", name, length+" + 1") + "\n" + strings.NewReplacer("NAME", name, "LENGTH", length).Replace(fill)
}
