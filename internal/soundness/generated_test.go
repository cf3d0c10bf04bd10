package soundness

import (
	"flag"
	"slices"
	"testing"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/interp"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/link"
	"github.com/antiframe/antiframe/internal/soundness/generate"
	"github.com/antiframe/antiframe/internal/soundness/native"
)

var (
	programCount = flag.Int("programs", 20, "how many programs of each family to generate")
	firstSeed    = flag.Uint64("seed", 1, "the seed of the first program")
	keepFolder   = flag.String("keep", "", "a folder for the programs that are undecided or wrongly decided")
)

const batchSize = 50

func idiomBatch(t *testing.T, seeds []uint64) batch {
	var programs []*generate.Program
	for _, seed := range seeds {
		programs = append(programs, generate.Idiomatic(seed))
	}
	return runEveryInput(t, programs)
}

func tangleBatch(t *testing.T, seeds []uint64) batch {
	tangles := make([]*generate.Tangle, len(seeds))
	programs := make([]*generate.Program, len(seeds))
	for i, seed := range seeds {
		tangles[i] = generate.NewTangle(seed)
		programs[i] = tangles[i].Observer()
	}
	for i, s := range runEveryInput(t, programs).samples {
		var observed [][]int64
		for _, outcome := range s.outcomes {
			observed = append(observed, outcome.Observed)
		}
		programs[i] = tangles[i].Armed(observed)
	}
	return runEveryInput(t, programs)
}

// batchesOf returns the programs that the flags ask for, as one family makes them of seeds.
func batchesOf(t *testing.T, family func(*testing.T, []uint64) batch) []batch {
	seeds := make([]uint64, *programCount)
	for i := range seeds {
		seeds[i] = *firstSeed + uint64(i)
	}
	var batches []batch
	for chunk := range slices.Chunk(seeds, batchSize) {
		batches = append(batches, family(t, chunk))
	}
	return batches
}

func TestGeneratedIdiomsBehaveAsUnderGCC(t *testing.T) {
	batches := batchesOf(t, idiomBatch)
	judgeBatches(t, batches)
	t.Run("contracts suffice", func(t *testing.T) {
		calls := 0
		for _, b := range batches {
			calls += callWithLeastMemory(t, b.text, analyse(t, b.text, nil))
		}
		if t.Logf("%d calls made", calls); calls == 0 {
			t.Error("no contract was put to the test")
		}
	})
}

func TestGeneratedTanglesBehaveAsUnderGCC(t *testing.T) { judgeBatches(t, batchesOf(t, tangleBatch)) }

func judgeBatches(t *testing.T, batches []batch) {
	t.Run("interpreter", func(t *testing.T) {
		runs := 0
		for _, b := range batches {
			runs += compareInterpreter(t, b)
		}
		t.Logf("%d runs agree", runs)
	})
	t.Run("verdicts", func(t *testing.T) { tally{}.judge(t, batches, analyse) })
	t.Run("padded", func(t *testing.T) { tally{}.judge(t, batches, analysePadded) })
	t.Run("separate", func(t *testing.T) { tally{}.judge(t, batches, analyseSeparately) })
}

// compareInterpreter makes each run of a batch in the interpreter, and returns how many agree with gcc.
func compareInterpreter(t *testing.T, b batch) (runs int) {
	unit, err := cfront.CompileText("batch.c", b.text, ir.LP64)
	must(t, err)
	program := link.Link([]*ir.Unit{unit})
	for _, s := range b.samples {
		machine := interp.New(program, program.Function(s.Entry), interp.Options{Entry: true})
		for i, script := range s.Scripts() {
			got, want := machine.Run(&interp.Script{Inputs: script}, 1e7), s.outcomes[i]
			if got.End == interp.Failed && failed(want) || got.End == interp.Returned && want.End == native.Returned && got.Result == want.Result {
				runs++
				continue
			}
			t.Errorf("%s %q on %v: the interpreter gives %+v, and gcc %c %d%s", s.Entry, s.Kinds, script, *got, want.End, want.Result, keep(t, "differs", s))
			break
		}
	}
	return runs
}
