package soundness

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/analyzer"
	"github.com/antiframe/antiframe/internal/soundness/native"
)

// leastMemory makes the arguments of a call from the inputs that [leastInputs] gives: 0 and a
// number, or 1, the two ends of a block, the place and width of a zero, and a seed.
// The place -1 stands for no zeros, and -2 for many.
const leastMemory = `
#include <stdlib.h>
extern int nondet_int(void);
static long long least_arguments[16];
static void least_prepare(int count)
{
    for (int i = 0; i < count; i++) {
        if (!nondet_int()) { least_arguments[i] = nondet_int(); continue; }
        int from = nondet_int(), to = nondet_int(), zero = nondet_int(), width = nondet_int();
        unsigned seed = nondet_int();
        char *block = malloc(to > from ? to - from : 1);
        for (int at = from; at < to; at++) {
            seed = seed * 1103515245 + 12345;
            block[at - from] = (zero >= 0 && at >= zero && at < zero + width) || (zero == -2 && seed >> 16 & 1) ? 0 : "\1\2\3 ,:%(ab1\300\377"[(seed >> 20) % 13];
        }
        least_arguments[i] = (long long)(to > from ? block - from : block + 1);
    }
}
`

// plainParameter matches an integer, or a pointer to numbers.
var plainParameter = regexp.MustCompile(
	`^(?:const )?((?:(?:unsigned|signed|char|short|int|long|float|double|void|size_t|u?int\d+_t) )+)(\*?)(?:const )?(\w+)$`)

// A parameter has a value for one call: a number, or the length of the string behind a pointer.
type parameter struct {
	name              string
	pointer, unsigned bool
	width, value      int64
}

// callWithLeastMemory calls the safe functions of a report under gcc, with
// blocks that hold just the bytes that their contracts ask for, and returns the
// number of calls. It passes over functions whose contracts speak of more than
// their integers, the lengths of their strings and the blocks behind their arguments.
func callWithLeastMemory(t *testing.T, text string, report *analyzer.Report) int {
	random := rand.New(rand.NewPCG(2, 2))
	var called []analyzer.Function
	var calls []string
	var runs []native.Run
	for _, f := range report.Functions {
		parameters := plainParameters(f.Signature)
		if f.Status != analyzer.Safe || len(parameters) == 0 {
			continue
		}
		for range 24 {
			for i, p := range parameters {
				parameters[i].value = random.Int64N(9)
				if !p.pointer && !p.unsigned {
					parameters[i].value--
				}
			}
			if inputs := leastInputs(f.Contract, parameters, random); inputs != nil {
				runs = append(runs, native.Run{Call: len(calls), Inputs: inputs})
			}
		}
		called, calls = append(called, f), append(calls, callOf(f.Name, parameters))
	}
	if len(runs) == 0 {
		return 0
	}
	blamed := -1
	for i, outcome := range runNatively(t, text+leastMemory, calls, runs) {
		if failed(outcome) && runs[i].Call != blamed {
			blamed = runs[i].Call
			f := called[blamed]
			t.Errorf("%s fails on %v, which meets %q and %+v\n%s", f.Signature, runs[i].Inputs, f.Contract.Requires, f.Contract.Ranges,
				strings.Join(strings.Split(text, "\n")[f.Line-1:f.EndLine], "\n"))
		}
	}
	return len(runs)
}

// plainParameters returns the parameters in a signature, or nil unless all are plain.
func plainParameters(signature string) []parameter {
	_, list, _ := strings.Cut(strings.TrimSuffix(signature, ")"), "(")
	var parameters []parameter
	for declaration := range strings.SplitSeq(list, ", ") {
		match := plainParameter.FindStringSubmatch(declaration)
		if match == nil {
			return nil
		}
		unsigned := strings.HasPrefix(match[1], "u") || match[1] == "size_t "
		parameters = append(parameters, parameter{name: match[3], pointer: match[2] != "", unsigned: unsigned, width: widthOf(match[1])})
	}
	return parameters
}

// widthOf returns the size of a plain type.
func widthOf(spelling string) int64 {
	for i, words := range [][]string{{"char", "void", "int8"}, {"short", "int16"}, nil, {"long", "double", "size_t", "int64"}} {
		if slices.ContainsFunc(words, func(word string) bool { return strings.Contains(spelling, word) }) {
			return 1 << i
		}
	}
	return 4
}

func callOf(function string, parameters []parameter) string {
	arguments := make([]string, len(parameters))
	for i, p := range parameters {
		arguments[i] = fmt.Sprintf("least_arguments[%d]", i)
		if p.pointer {
			arguments[i] = "(void *)" + arguments[i]
		}
	}
	return fmt.Sprintf("(least_prepare(%d), %s(%s), 0)", len(parameters), function, strings.Join(arguments, ", "))
}

// leastInputs returns the inputs of least_prepare, or nil if they would not meet the contract.
func leastInputs(contract analyzer.Contract, parameters []parameter, random *rand.Rand) []int64 {
	strs := map[string]bool{}
	values := valuation(func(name string) (int64, bool) {
		base, measured := strings.CutPrefix(name, "strlen_")
		at := slices.IndexFunc(parameters, func(p parameter) bool { return p.name == base && p.pointer == measured })
		if at < 0 {
			return 0, false
		}
		strs[base] = measured
		return parameters[at].value, true
	})
	if met, _ := values.holds(slices.Concat(contract.Requires, contract.Limits)...); !met {
		return nil
	}
	blocks := map[string]span{}
	for _, r := range contract.Ranges {
		s, err := values.span(r)
		known := slices.ContainsFunc(parameters, func(p parameter) bool { return p.name == r.Base })
		if err != nil || !known || r.Access == "free" || s.from < -1e4 || s.to > 1e4 {
			return nil
		}
		blocks[r.Base] = blocks[r.Base].hull(s)
	}
	var inputs []int64
	for _, p := range parameters {
		switch block := blocks[p.name]; {
		case !p.pointer:
			inputs = append(inputs, 0, p.value)
		case strs[p.name]:
			inputs = append(inputs, 1, block.from, block.to, p.value*p.width, p.width, random.Int64N(1e6))
		default:
			inputs = append(inputs, 1, block.from, block.to, -1-random.Int64N(2), 1, random.Int64N(1e6))
		}
	}
	return inputs
}
