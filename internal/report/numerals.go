package report

import (
	"strconv"
	"strings"

	"github.com/antiframe/antiframe/internal/contract"
)

func isNumeral(e *contract.Expr) bool { return strings.Trim(e.String(), "-0123456789") == "" }

// largestValues are those of the wide integer types.
var largestValues = []struct {
	name  string
	value uint64
}{{"INT32_MAX", 1<<31 - 1}, {"UINT32_MAX", 1<<32 - 1}, {"INT64_MAX", 1<<63 - 1}, {"UINT64_MAX", 1<<64 - 1}}

// withLimitNames writes the numbers at and just below the largest value of a wide type by that value's name.
func withLimitNames(e *contract.Expr) *contract.Expr {
	const near = 256
	leaf := func(text string) *contract.Expr { return contract.NewExpr(contract.Leaf, text) }
	return e.Rewrite(func(part *contract.Expr) *contract.Expr {
		last := part // the operand that may be a number
		if part.Form == contract.Infix {
			last = part.Args[1]
		}
		n, err := strconv.ParseUint(last.Text, 10, 64)
		for _, limit := range largestValues {
			switch {
			case err != nil:
			case n == limit.value:
				return leaf(limit.name)
			case n < limit.value && limit.value-n <= near && part != last:
				below := contract.NewExpr(contract.Infix, "-", leaf(limit.name), leaf(strconv.FormatUint(limit.value-n, 10)))
				return contract.NewExpr(contract.Infix, part.Text, part.Args[0], below)
			case n > limit.value && n-limit.value == 1 && part.Text == ">=":
				return contract.NewExpr(contract.Infix, ">", part.Args[0], leaf(limit.name))
			}
		}
		return part
	})
}
