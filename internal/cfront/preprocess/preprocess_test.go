package preprocess_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront/lex"
	"github.com/antiframe/antiframe/internal/cfront/preprocess"
	"github.com/antiframe/antiframe/internal/cfront/toolchain"
	"github.com/antiframe/antiframe/internal/judge"
)

var rounds = flag.Int("rounds", 1, "how many times more cases the generated tests try")

// A disk is a host that has no compiler to ask.
type disk struct{}

func (disk) IsSystem(string) bool         { return false }
func (disk) Answer(string) (int64, error) { return 0, nil }

func (disk) Open(folder, path string) (*preprocess.File, error) {
	path = toolchain.Join(folder, path)
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, nil
	}
	return preprocess.Scan(lex.NewFile(path, string(text), false))
}

// statements preprocesses text, and returns its tokens, cut at each semicolon.
func statements(t *testing.T, path, text string, options preprocess.Options) []string {
	t.Helper()
	file, err := preprocess.Scan(lex.NewFile(path, text, false))
	if err != nil {
		t.Fatal(err)
	}
	var spelled strings.Builder
	for p := preprocess.New(disk{}, options, file); ; {
		tokens, err := p.Read(make([]lex.Token, 0, 1))
		if err != nil {
			t.Fatal(err)
		} else if tokens[0].Kind == lex.End {
			return strings.Split(spelled.String(), ";")
		}
		spelled.WriteString(tokens[0].Text + " ")
	}
}

// agreeWithGCC checks that a file preprocesses to the tokens that gcc gives.
func agreeWithGCC(t *testing.T, path string, args ...string) {
	t.Helper()
	gcc, flags := judge.Need(t, "gcc"), toolchain.ParseFlags(args, "")
	profile, err := toolchain.Compiler(gcc).Ask(t.Context(), flags.Dialect)
	if err != nil {
		t.Fatal(err)
	}
	options := preprocess.Options{
		Folders: slices.Concat(flags.Quote, flags.Include), Quoted: len(flags.Quote), Machine: profile.Machine(flags), Dialect: profile.Dialect(flags),
	}
	var log strings.Builder
	command := exec.Command(gcc, append(args, "-w", "-undef", "-E", "-P", path)...)
	command.Stderr = &log
	printed, err := command.Output()
	if err != nil {
		t.Fatalf("gcc: %v\n%.1000s", err, &log)
	}
	text, _ := os.ReadFile(path)
	got, want := statements(t, path, string(text), options), statements(t, path, string(printed), options)
	if len(got) != len(want) {
		t.Fatalf("got %d statements, want %d", len(got), len(want))
	}
	for i := range got {
		if got[i] != want[i] {
			t.Errorf("\n\tgot  %s\n\twant %s", got[i], want[i])
		}
	}
}

func temporary(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "t.c")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestMacrosExpandAsForGCC(t *testing.T) {
	agreeWithGCC(t, "testdata/macros.c")
	agreeWithGCC(t, "testdata/macros.c", "-std=c2x")
}

func TestHeadersAreFoundAsByGCC(t *testing.T) {
	agreeWithGCC(t, "testdata/headers.c", "-iquote", "testdata/quoted", "-Itestdata/first", "-Itestdata/second")
}

// A generator writes random text.
type generator struct{ *rand.Rand }

func (g generator) pick(choices string) string {
	words := strings.Fields(choices)
	return words[g.IntN(len(words))]
}

func (g generator) expression(depth int) string {
	operand := func() string { return g.expression(depth - 1) }
	switch choice := g.IntN(9); {
	case depth == 0 || choice == 0:
		return g.pick(`0 1 2 3 0u 1U 5ul 63 64 017 0b11 0x7fffffffffffffff 0x8000000000000000 18446744073709551615u
			'a' '\377' '\x80' 'ab' '\377\377\377\377' L'\xffffffff' u'\xffff' U'\U0001F600' undefined ONE defined(ONE) defined/**/none`)
	case choice == 1:
		return g.pick("- + ~ !") + " " + operand()
	case choice == 2:
		return "(" + operand() + ")"
	case choice == 3:
		return operand() + " ? " + operand() + " : " + operand()
	case choice == 4:
		return "(" + operand() + " " + g.pick("/ %") + " ((" + operand() + ") | 1))"
	}
	return operand() + " " + g.pick("&& || && || | ^ & == != < > <= >= << >> + - *") + " " + operand()
}

func TestConditionsHaveTheValuesAndTypesThatGCCGivesThem(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(1, 1))}
	var text strings.Builder
	text.WriteString("#define ONE 1\n#if 0 && 1 / 0 || 1 || 1 % 0 ? (2, 1) : 1 / 0\nunevaluated;\n#endif\n")
	for range 600 * *rounds {
		e := g.expression(3)
		fmt.Fprintf(&text, "%q\n", e)
		for i, test := range []string{"(%s)", "(%s) == 1", "(%s) & 2", "(%s) >> 63", "(%s) * 0 - 1 < 0", "(%s) %% 7 == 3"} {
			fmt.Fprintf(&text, "#if "+test+"\n%d\n#endif\n", e, i)
		}
		text.WriteString(";\n")
	}
	path := temporary(t, text.String())
	agreeWithGCC(t, path)
	agreeWithGCC(t, path, "-funsigned-char")
}

// body writes balanced tokens, in which macros may use one another and themselves.
func (g generator) body(atoms string, depth int) (text string) {
	for range g.IntN(4) {
		if text += " " + g.pick("A B F G V "+atoms); depth > 0 && g.IntN(3) == 0 {
			text += "(" + g.body(atoms, depth-1) + ")"
		}
	}
	return text
}

func TestTangledMacrosExpandAsForGCC(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(1, 2))}
	var text strings.Builder
	for range 300 * *rounds {
		text.WriteString("#undef A\n#undef B\n#undef F\n#undef G\n#undef V\n")
		fmt.Fprintf(&text, "#define A%s\n#define B%s\n", g.body("1", 1), g.body("+", 1))
		fmt.Fprintf(&text, "#define F(x)%s\n#define G(x)%s\n", g.body("x x x", 2), g.body("x x -", 2))
		fmt.Fprintf(&text, "#define V(x...)%s\n%s;\n", g.body("x __VA_OPT__(x)", 1), g.body("2", 3))
	}
	agreeWithGCC(t, temporary(t, text.String()))
}

func TestStringsHaveTheBlanksThatGCCLeaves(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(1, 3))}
	words := func(atoms string) (text string) {
		for range g.IntN(4) {
			text += strings.ReplaceAll(g.pick("~ ~ /**/ . . .")+g.pick(atoms), "~", " ")
		}
		return strings.ReplaceAll(text, ".", "")
	}
	var text strings.Builder
	text.WriteString("#define S(x) #x\n#define X(x) S(x)\n#define E()\n")
	for range 300 * *rounds {
		fmt.Fprintf(&text, "#undef F\n#define F(x)%s\n", words("+ [x] +x- E()"))
		fmt.Fprintf(&text, "#undef G\n#define G(x)%s%s\n", words("+ E() F(x) F()"), g.pick("x +"))
		fmt.Fprintf(&text, "X([%s]);\n", words(fmt.Sprintf("+ E() F() G() G(%s)", strings.ReplaceAll(words("- E() F(-)"), " ", "~"))))
	}
	agreeWithGCC(t, temporary(t, text.String()))
}
