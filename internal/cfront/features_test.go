package cfront_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/judge"
)

func TestQuestionsAboutTheCompilerGetItsOwnAnswers(t *testing.T) {
	questions := strings.Fields(`
		__has_attribute(packed) __has_attribute(__aligned__) __has_attribute(access) __has_attribute(enable_if)
		__has_attribute(no_such) __has_c_attribute(fallthrough) __has_c_attribute(gnu::packed)
		__has_builtin(__builtin_expect) __has_builtin(__builtin_assume) __has_feature(c_atomic)`)
	var text strings.Builder
	for i, question := range questions {
		operator, _, _ := strings.Cut(question, "(")
		fmt.Fprintf(&text, "#ifndef %s\nlong q%d = -1;\n#elif %s\nlong q%[2]d = %[3]s;\n#else\nlong q%[2]d = -2;\n#endif\n", operator, i, question)
	}
	for _, name := range []string{"gcc", "clang-19"} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(writeFiles(t, map[string]string{"t.c": text.String()}), "t.c")
			agreeOnGlobals(t, path, cfront.Command{Compiler: judge.Need(t, name)})
		})
	}
}
