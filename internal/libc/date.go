package libc

import (
	"fmt"
	"strings"

	"github.com/antiframe/antiframe/internal/ir"
)

// longestDate stands, in the row of strftime, for the most bytes that the call's pattern gives for a valid date.
const longestDate = "LONGEST_DATE"

// dateWidths has the conversions of strftime that are the same in every locale. A year is any int.
var dateWidths = map[byte]int{
	'%': 1, 'n': 1, 't': 1, 'd': 2, 'e': 2, 'H': 2, 'I': 2, 'm': 2, 'M': 2, 'S': 2,
	'R': 5, 'T': 8, 'Y': 11, 'F': 17,
}

// withLongestDate returns the text of r for a call whose third argument is the pattern.
func (r *row) withLongestDate(scope ir.Scope, args []*ir.Instr) string {
	bound := "SIZE_MAX"
	if len(args) > 2 {
		if pattern, known := constantString(scope, args[2]); known {
			if n, ok := dateLength(pattern); ok {
				bound = fmt.Sprint(n)
			}
		}
	}
	return strings.ReplaceAll(r.text, longestDate, bound)
}

func dateLength(pattern string) (n int, ok bool) {
	for {
		text, rest, found := strings.Cut(pattern, "%")
		if n += len(text); !found {
			return n, true
		}
		if rest == "" || dateWidths[rest[0]] == 0 {
			return 0, false
		}
		n, pattern = n+dateWidths[rest[0]], rest[1:]
	}
}
