package libc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// scan writes the statements that store the results of a scanf.
func (c *formatCall) scan() string {
	conversions, ok := c.bind(ParseScan)
	if !ok || slices.ContainsFunc(conversions, func(v conversion) bool {
		return v.value != "" && v.given.Kind != ir.Pointer || v.Width == Star || v.Precision != Absent
	}) {
		return "int matched = " + c.notUnderstood()
	}
	var code strings.Builder
	stored := 0
	mayStop := false // the input may fail to match after the last stored result
	for _, v := range conversions {
		mayStop = mayStop || strings.TrimSpace(v.Text) != "" || v.Flag('*')
		switch {
		case v.value == "":
		case v.Verb == 'n':
			reached := fmt.Sprintf("matched >= %d", stored)
			if stored == 0 {
				reached = "1"
			}
			if mayStop {
				reached += " && __arbitrary(0, 1)"
			}
			fmt.Fprintf(&code, "if (%s) *(%s *)%s = __arbitrary_size(0, longest); ", reached, spell(v.Type(c.target)), v.value)
		default:
			if stored == 0 && !mayStop && (v.Verb == 's' || v.Verb == 'c') { // which any input matches
				code.WriteString("if (matched == 0) matched = EOF; ")
			}
			fmt.Fprintf(&code, "if (matched > %d) %s; ", stored, v.store(c.target))
			stored, mayStop = stored+1, false
		}
	}
	return fmt.Sprintf("int matched = __input(EOF, %d, CHOICE); %s", stored, &code)
}

// store writes the statement that stores one result.
func (v *conversion) store(target *ir.Target) string {
	if v.Verb == 'c' {
		return fmt.Sprintf("__produce(%s, %d, OUTSIDE)", v.value, max(v.Width, 1))
	}
	if v.IsText() {
		longest := "longest"
		if v.Width > 0 {
			longest = fmt.Sprintf("MIN(longest, %d)", v.Width)
		}
		low, high := v.someMembers()
		return fmt.Sprintf("__scan_word(%s, %s, %d, %d)", v.value, longest, low, high)
	}
	t := v.Type(target)
	small := "__input(0, 7, NUMERAL)" // one digit in any base, and so a real result for any width
	var value string
	switch {
	case v.IsFloat():
		value = "__concrete() ? " + small + " : __arbitrary_double()"
	case v.Verb == 'd' && v.Width > 0 && v.Width <= 9:
		nines := strings.Repeat("9", v.Width)
		value = fmt.Sprintf("__input_long(-(%s / 10), %[1]s, NUMERAL)", nines)
	case v.Width > 0:
		value = "__concrete() ? " + small + " : " + inputOf(t, "NUMERAL")
	default:
		value = inputOf(t, "NUMERAL")
	}
	return fmt.Sprintf("*(%s *)%s = %s", spell(t), v.value, value)
}

// someMembers returns a range of bytes that the conversion accepts, printable if possible.
func (v *conversion) someMembers() (low, high int) {
	if v.Verb == 's' {
		return '!', '~'
	}
	low = slices.Index(v.Set['!':], true) + '!'
	if low < '!' {
		low = max(0, slices.Index(v.Set[:], true))
	}
	for high = low; high < '~' && v.Set[high+1]; {
		high++
	}
	return low, high
}
