package libc

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/antiframe/antiframe/internal/ir"
)

// Types such as time_t and struct stat differ between libraries, and with
// flags. So a row may take sizes from the declaration that the program has:
//
//	POINTEE(0)              the size of what the first parameter points to
//	POINTEE(result)         the same for the result
//	OFFSET(result, member)  where a member lies in that
//	RESULT_MAX              the largest value of a signed result
//
// Such a row cannot be called by another, which has no declaration.
var declaredSize = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`RESULT_MAX|(?:POINTEE|OFFSET)\((\w+)(?:, (\w+))?\)`)
})

func (r *row) usesDeclaration() bool {
	return strings.Contains(r.text, "POINTEE(") || strings.Contains(r.text, "RESULT_MAX")
}

// withDeclaredSizes returns the text of r for a declaration, which may be nil.
// It returns nothing if that does not say enough.
func (r *row) withDeclaredSizes(declared *ir.Function, target *ir.Target, result ir.Scalar) string {
	complete := true
	if result.Kind != ir.Int || result.Bits > 64 {
		result.Bits = uint8(target.LongBits)
	}
	text := declaredSize().ReplaceAllStringFunc(r.text, func(use string) string {
		parts := declaredSize().FindStringSubmatch(use)
		if parts[1] == "" {
			return fmt.Sprint(uint64(1)<<(result.Bits-1) - 1)
		}
		n, ok := measure(pointee(declared, parts[1]), parts[2])
		if !ok && !r.isSystems() {
			return "sizeof(long)" // time_t, as it was before there were prototypes
		}
		complete = complete && ok
		return fmt.Sprint(n)
	})
	if !complete {
		return ""
	}
	return text
}

// pointee returns what a parameter or the result points to, or nil.
func pointee(declared *ir.Function, which string) *ir.Type {
	switch i, err := strconv.Atoi(which); {
	case declared == nil:
	case err != nil:
		return declared.Result.Elem
	case i < len(declared.Params):
		return declared.Params[i].Type.Elem
	}
	return nil
}

// measure returns the offset of a member of t or, if none is named, its size.
func measure(t *ir.Type, member string) (n int64, ok bool) {
	if t == nil {
		return 0, false
	}
	for _, f := range t.Fields {
		if f.Name == member {
			return f.Offset, true
		}
	}
	return t.Size, member == "" && t.Size > 0
}
