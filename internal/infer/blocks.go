package infer

import (
	"fmt"

	"github.com/antiframe/antiframe/internal/contract"
	"github.com/antiframe/antiframe/internal/infer/symbolic"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/libc"
	pb "github.com/antiframe/antiframe/internal/presburger"
)

type blockKind uint8

const (
	stackBlock blockKind = iota
	heapBlock
	libraryBlock // allocated, but not the program's to free
	globalBlock
	// A callersBlock is wherever one of the caller's pointers points. Offsets
	// count from that pointer, and two such blocks may really be the same.
	callersBlock

	// The rest hold no memory that the analysis can follow.
	unknownBlock
	functionBlock
	nullBlock
	failedBlock // the null that a failed allocation gave
	unassignedBlock
)

// A block is something that pointers point into.
type block struct {
	kind   blockKind
	name   string // for messages; a function's key; why an unknown block is unknown
	size   pb.Term
	sized  bool
	global *ir.Global
	stamp  symbolic.Stamp // since when it has been the same block
	born   int            // the serial of its birth, or 0 if it is older than the function

	// How a contract names a callersBlock: a parameter, or a cell of its parent.
	param  int
	parent *block
	offset pb.Term
	depth  int

	isNull    pb.Formula
	address   *pb.Term
	escaped   int    // its place in the order in which addresses got out, or 0
	record    string // the struct or union that it is used as
	steers    bool   // a value from it has steered the run
	indexed   bool   // it is used as an array
	nullTest  bool   // the function itself compares it with null
	optional  bool   // so the contract must let it be null
	mayEnd    bool
	argument  *pb.Term // its offset in argv, if it is one of those strings
	callbacks []*block // the functions that it has been given pointers to, however indirectly
	argv      bool
	hidden    bool      // it is a global of the library whose address the program never gets
	changing  bool      // it may change at any time, as errno does
	device    bool      // it is unknown, and at a fixed address
	listed    []operand // if it stands for the variable arguments of a call
}

func (b *block) holdsMemory() bool { return b.kind <= callersBlock }

func (b *block) fixed() bool { return b.global != nil && b.global.Fixed }

// shared reports whether the caller can see the block.
func (b *block) shared() bool { return b.kind == callersBlock || b.kind == globalBlock && !b.fixed() }

// mayAlias reports whether two distinct blocks may be the same memory.
func (b *block) mayAlias(c *block) bool {
	return (b.kind == callersBlock || c.kind == callersBlock) && b.shared() && c.shared() && !b.hidden && !c.hidden
}

// mayBeSameArgument reports whether two distinct blocks may be one string of argv.
func (b *block) mayBeSameArgument(c *block) bool {
	if b == c || b.argument == nil || c.argument == nil {
		return false
	}
	d, constant := symbolic.Difference(*b.argument, *c.argument)
	return !constant || d.IsZero()
}

func (b *block) descendsFrom(ancestor *block) bool {
	for b = b.parent; b != nil && b != ancestor; {
		b = b.parent
	}
	return b != nil
}

// world is what all states of one run share.
type world struct {
	start                    *event
	serial                   int
	null, failed, unassigned *block
	named                    map[string]*block // globals and functions, by key
	callers                  int               // the number of callersBlocks
	era                      int               // counts the points at which a block that is not known may have ended
	escapes                  int
	handed                   []*block // the callersBlocks that have escaped
	exposed                  []*block // whose addresses have been integers
	shift                    *pb.Term // see toInteger
	ended                    []*block // the callersBlocks that may have been freed
	origins                  map[originKey]*origin
	readings                 map[readingKey]memo
	approximations           map[approximation]pb.Term
	approximated             map[pb.Var]approximated
	startsVast               map[pb.Var]bool   // loop variables that start at a number such as SIZE_MAX, and so are meant to wrap
	causes                   map[pb.Var]string // why nothing is known of a number
	undefined                map[pb.Var]string // initial values of globals that are only declared, by name
	incidental               map[pb.Var]bool   // lengths of strings in code that never tests for the end of one
	steady                   map[pb.Var]bool   // loop variables with a fixed stride, which do not wrap
	counters                 map[pb.Var]bool   // those of them whose start and stride are constants
	endTests                 []pb.Formula      // the tests that end a scan at the end of its string
	described                map[pb.Var]bool   // obscure, yet bounded by a postcondition or an axiom
	inputs                   map[pb.Var]variable
	unnamed                  bool                // the run has used values of the caller's that are not among inputs
	pacedBy                  map[pb.Var][]pb.Var // see notePace
	veils                    map[veil]value
	discarded                [][2]symbolic.Stamp // the abandoned runs of loop bodies
	separations              separations
}

// A variable is a contract.Var, in terms of the run's own blocks and variables.
type variable struct {
	kind   contract.VarKind
	param  int
	block  *block
	offset pb.Term
	typ    ir.Scalar
}

func newWorld() world {
	return world{
		start:          &event{kind: startEvent},
		null:           &block{kind: nullBlock, isNull: pb.True},
		failed:         &block{kind: failedBlock, isNull: pb.True},
		unassigned:     &block{kind: unassignedBlock},
		named:          map[string]*block{},
		origins:        map[originKey]*origin{},
		readings:       map[readingKey]memo{},
		approximations: map[approximation]pb.Term{},
		approximated:   map[pb.Var]approximated{},
		startsVast:     map[pb.Var]bool{},
		causes:         map[pb.Var]string{},
		undefined:      map[pb.Var]string{},
		incidental:     map[pb.Var]bool{},
		counters:       map[pb.Var]bool{},
		steady:         map[pb.Var]bool{},
		described:      map[pb.Var]bool{},
		inputs:         map[pb.Var]variable{},
		pacedBy:        map[pb.Var][]pb.Var{},
		veils:          map[veil]value{},
	}
}

// input returns a new variable that the contract can name.
func (a *analysis) input(meaning variable, span symbolic.Interval) pb.Var {
	v := a.space.Input(span)
	a.world.inputs[v] = meaning
	return v
}

// callersPointer returns a pointer that the caller supplies, in a parameter or
// in a cell of parent. Contracts stop at a depth and a number of these.
func (a *analysis) callersPointer(param int, parent *block, offset pb.Term) value {
	const deepest, most = 5, 128
	b := &block{kind: callersBlock, param: param, parent: parent, offset: offset}
	if parent != nil {
		if b.depth = parent.depth + 1; b.depth > deepest || a.world.callers >= most {
			return a.unknownPointer("lies too deep in a linked structure")
		}
	}
	a.world.callers++
	b.isNull = pb.Bool(a.input(variable{kind: contract.IsNull, block: b}, symbolic.Everything))
	return pointerTo(b, zero)
}

// unknownPointer returns a pointer of which nothing is known. cause completes "the pointer ...".
func (a *analysis) unknownPointer(cause string) value {
	return pointerTo(&block{kind: unknownBlock, name: cause, stamp: a.space.Now()}, zero)
}

func (a *analysis) globalBlock(key string) *block {
	if b, ok := a.world.named[key]; ok {
		return b
	}
	g := a.env.Global(key)
	hidden := g == nil && libc.IsHidden(key)
	if g == nil {
		g = libc.Global(a.fn.Target, key)
	}
	if g == nil {
		g = &ir.Global{Key: key, Name: key, Size: -1}
	}
	b := &block{kind: globalBlock, name: "`" + g.Name + "`", global: g, size: pb.Num(g.Size), sized: g.Size >= 0, hidden: hidden}
	b.isNull = a.absence(g.Linkage == ir.Weak && !g.Defined)
	a.world.named[key] = b
	return b
}

func (a *analysis) functionBlock(key string) *block {
	b, ok := a.world.named["()"+key]
	if !ok {
		b = &block{kind: functionBlock, name: key}
		sig, defined := a.env.Signature(key)
		b.isNull = a.absence(sig != nil && sig.Attrs.Weak && !defined)
		a.world.named["()"+key] = b
	}
	return b
}

// absence says that a symbol's address is null, as that of a weak one which no file defines may be.
func (a *analysis) absence(possible bool) pb.Formula {
	if !possible {
		return pb.False
	}
	v := a.space.FreshSince(0, symbolic.Everything)
	a.space.Obscure(v)
	return pb.Bool(v)
}

// newBlock starts the life of a block.
func (a *analysis) newBlock(kind blockKind, name string, size pb.Term, zeroed bool) *block {
	b := &block{kind: kind, name: name, size: size, sized: true, isNull: pb.False}
	a.log(&event{kind: birthEvent, block: b, zeroed: zeroed})
	b.born, b.stamp = a.memory.serial, a.memory.stamp
	return b
}

// escape notes that code which the analysis does not see may get hold of a pointer.
func (a *analysis) escape(v value) {
	for _, t := range v.targets {
		b := t.block
		if a.traits.keeps = a.traits.keeps || b.kind == callersBlock; b.escaped > 0 || b.kind == globalBlock || !b.holdsMemory() {
			continue
		}
		a.world.escapes++
		if b.escaped = a.world.escapes; b.kind == callersBlock {
			a.world.handed = append(a.world.handed, b)
		}
	}
}

// describe names a block and its size in a message.
func (b *block) describe() string {
	if b.sized && b.size.IsConst() {
		return fmt.Sprintf("%s (%s bytes)", b.name, b.size.Constant())
	}
	return b.name
}

// scalarOf returns the type of the value that carries a C type.
func (a *analysis) scalarOf(t *ir.Type) ir.Scalar {
	switch {
	case t == nil || t.Kind == ir.Void:
		return ir.Scalar{}
	case t.Kind > ir.Float:
		return a.pointerType()
	}
	return t.Scalar
}

func (a *analysis) pointerType() ir.Scalar {
	return ir.Scalar{Kind: ir.Pointer, Bits: uint8(a.fn.Target.PointerBits)}
}

// sizes returns the sizes that a block can have.
func (a *analysis) sizes() symbolic.Interval {
	return symbolic.Between(pb.N(0), pb.Pow2(a.fn.Target.PointerBits-1).Sub(pb.N(1)))
}
