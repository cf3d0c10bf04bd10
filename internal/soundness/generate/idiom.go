package generate

import (
	"embed"
	"fmt"
	"io/fs"
	"strings"
	"sync"
)

// The files hold idioms, each in the form
//
//	== name
//	definitions
//	--
//	statements for the entry
//
// in C with the directives of [writer.directive]. The statements may use the
// inputs N (at least 2), K and C, and add to sum. ELEM is some integer type,
// INDEX one that holds 0 to 127, and names that start with $ are made unique.
//
//go:embed idioms/*.txt
var idiomFiles embed.FS

type idiom struct{ name, definitions, statements string }

var idioms = sync.OnceValue(func() []idiom {
	var all []idiom
	names, _ := fs.Glob(idiomFiles, "idioms/*.txt")
	for _, name := range names {
		text, _ := idiomFiles.ReadFile(name)
		for _, section := range strings.Split("\n"+string(text), "\n== ")[1:] {
			name, rest, _ := strings.Cut(section, "\n")
			definitions, statements, _ := strings.Cut("\n"+rest, "\n--\n")
			all = append(all, idiom{name, definitions, strings.TrimSpace(statements)})
		}
	}
	return all
})

// slipChance is the percentage of programs that get a slip. It is above 50
// because some slips do no harm.
const slipChance = 62

// Idiomatic returns the program of one to three idioms that the seed stands for.
func Idiomatic(seed uint64) *Program {
	careful := &writer{dice: newDice(seed), slipAt: -1}
	program := careful.program(seed)
	if careful.slips == 0 || !careful.percent(slipChance) {
		return program
	}
	return (&writer{dice: newDice(seed), slipAt: careful.IntN(careful.slips)}).program(seed)
}

// A writer expands idioms. It makes the same choices whichever slip it makes.
type writer struct {
	dice
	inputs []Input
	slips  int // the places so far at which it could have slipped
	slipAt int // the one at which it does
	labels int
}

func (w *writer) program(seed uint64) *Program {
	low := 2 + w.Int64N(2)
	w.inputs = []Input{{"N", low, low + 2 + w.Int64N(3)}, {"K", 0, 2 + w.Int64N(3)}, {"C", 0, 1 + w.Int64N(2)}}
	var definitions, body strings.Builder
	var kinds []string
	for part := range 1 + w.IntN(5)/2 {
		chosen := idioms()[w.IntN(len(idioms()))]
		kinds = append(kinds, chosen.name)
		specialise := strings.NewReplacer(
			"$", fmt.Sprintf("$%c_", 'a'+part),
			"ELEM", w.pick("char", "unsigned char", "short", "uint16_t", "int", "int", "unsigned", "long"),
			"INDEX", w.pick("int", "int", "unsigned", "size_t", "size_t", "long", "short", "uint8_t"))
		definitions.WriteString(specialise.Replace(w.expand(chosen.definitions)) + "\n")
		body.WriteString("{\n" + specialise.Replace(w.expand(chosen.statements)) + "\n}\n")
	}
	program := assemble(fmt.Sprintf("idiom%d", seed), w.inputs, definitions.String(), body.String())
	program.Kinds, program.Careful = kinds, w.slipAt < 0
	return program
}

// expand carries out the directives in text, which have the form @name(a, b, ...).
func (w *writer) expand(text string) string {
	before, rest, found := strings.Cut(text, "@")
	if !found {
		return text
	}
	name, rest, _ := strings.Cut(rest, "(")
	args, rest := splitArguments(rest)
	return before + w.expand(w.directive(name, args)) + w.expand(rest)
}

// splitArguments reads up to the parenthesis that closes a list of arguments.
func splitArguments(text string) (args []string, rest string) {
	depth, start := 0, 0
	for i, c := range text {
		switch {
		case depth == 0 && (c == ',' || c == ')'):
			args = append(args, strings.TrimSpace(text[start:i]))
			if start = i + 1; c == ')' {
				return args, text[start:]
			}
		case c == '(' || c == '{':
			depth++
		case c == ')' || c == '}':
			depth--
		}
	}
	panic("an idiom has a directive that is never closed: " + text)
}
