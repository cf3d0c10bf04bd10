package toolchain

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/antiframe/antiframe/internal/cfront/lex"
)

// Code asks its compiler what it can do, with operators such as __has_builtin.
// A compiler is asked the common questions together with its macros, and any
// other when it comes up. Without a compiler, the answers are those of gcc 12.

// gccOperators are those that a missing compiler is taken to have.
var gccOperators = []string{"__has_attribute", "__has_builtin", "__has_c_attribute", "__has_cpp_attribute"}

var operators = append(strings.Fields(`
	__has_feature __has_extension __has_warning __has_declspec_attribute __has_constexpr_builtin __is_identifier
	__building_module __is_target_arch __is_target_vendor __is_target_os __is_target_environment`), gccOperators...)

const commonAttributes = `
	access alias aligned alloc_align alloc_size always_inline artificial cleanup cold const constructor deprecated
	destructor error fallthrough flatten format format_arg hot leaf malloc may_alias mode no_sanitize
	no_sanitize_address noinline nonnull nonstring noreturn nothrow optimize packed pure returns_nonnull
	returns_twice section sentinel target transparent_union unused used vector_size visibility
	warn_unused_result warning weak`

const commonBuiltins = `
	add_overflow alloca assume_aligned bswap16 bswap32 bswap64 choose_expr clz clzl clzll constant_p ctz ctzl ctzll
	expect ffs memcmp memcpy memmove memset mul_overflow object_size offsetof popcount popcountl popcountll prefetch
	strlen sub_overflow trap types_compatible_p unreachable`

// commonQuestions are those to which gcc 12 says yes.
var commonQuestions = sync.OnceValue(func() (questions []string) {
	for name := range strings.FieldsSeq(commonAttributes) {
		questions = append(questions, "__has_attribute("+name+")")
	}
	for name := range strings.FieldsSeq(commonBuiltins) {
		questions = append(questions, "__has_builtin(__builtin_"+name+")")
	}
	return questions
})

// answerPrefix starts the macros by which a compiler says that it has an operator, or that an answer is 1.
const answerPrefix = "__antiframe_has_"

// questionnaire returns the text that a compiler is given when it prints its macros.
func questionnaire() string {
	var text strings.Builder
	for _, operator := range operators {
		fmt.Fprintf(&text, "#ifdef %s\n#define %s%[1]s 1\n", operator, answerPrefix)
		for i, question := range commonQuestions() {
			if strings.HasPrefix(question, operator+"(") {
				fmt.Fprintf(&text, "#if %s == 1\n#define %s%d 1\n#endif\n", question, answerPrefix, i)
			}
		}
		text.WriteString("#endif\n")
	}
	return text.String()
}

// Operators returns those that the compiler has.
func (p Profile) Operators() []string {
	if p.Compiler == "" {
		return gccOperators
	}
	return slices.DeleteFunc(slices.Clone(operators), func(name string) bool { return !p.has(answerPrefix + name) })
}

// Known returns the answer to a question, if the compiler need not be run for it.
func (p Profile) Known(question string) (answer int64, known bool) {
	if name, ok := strings.CutPrefix(question, "__has_attribute("); ok {
		question = "__has_attribute(" + strings.Trim(name, "_)") + ")"
	}
	i := slices.Index(commonQuestions(), question)
	if i >= 0 && (p.Compiler == "" || p.has(answerPrefix+strconv.Itoa(i))) {
		return 1, true
	}
	return 0, p.Compiler == ""
}

// Answer runs the compiler for the value of a question. One that it rejects is 0.
func (p Profile) Answer(ctx context.Context, question string) (int64, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	text, _, err := p.Compiler.preprocess(ctx, append(slices.Clip(p.Accepted), "-E", "-P"), question+"\n")
	if _, rejected := errors.AsType[*exec.ExitError](err); ctx.Err() != nil || err != nil && !rejected {
		return 0, fmt.Errorf("%s does not answer %s: %w", p.Compiler, question, err)
	}
	n, _ := lex.ParseInteger(cmp.Or(strings.TrimSpace(text), "0"))
	return int64(n.Value), nil
}
