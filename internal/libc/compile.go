package libc

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/ir"
)

// A library holds the rows that have been compiled for one target.
type library struct {
	target ir.Target

	mu        sync.Mutex
	functions map[[2]string]func() *ir.Function // by name and text
	globals   map[*row]func() *ir.Global
}

var libraries sync.Map // from ir.Target to *library

func compiledFor(target *ir.Target) *library {
	l, ok := libraries.Load(*target)
	if !ok {
		l, _ = libraries.LoadOrStore(*target, &library{
			target:    *target,
			functions: map[[2]string]func() *ir.Function{},
			globals:   map[*row]func() *ir.Global{},
		})
	}
	return l.(*library)
}

// once returns the entry of a map of l, which the first to ask for it builds.
func once[K comparable, V any](l *library, entries map[K]func() V, key K, build func() V) V {
	l.mu.Lock()
	get := entries[key]
	if get == nil {
		get = sync.OnceValue(build)
		entries[key] = get
	}
	l.mu.Unlock()
	return get()
}

// function compiles the one function that text defines, and calls it name.
func (l *library) function(name, text string) *ir.Function {
	return once(l, l.functions, [2]string{name, text}, func() *ir.Function {
		unit := l.compile(name, text)
		fn := unit.Functions[0]
		fn.Key, fn.Name = builtinKey(name), strings.TrimPrefix(name, builtinPrefix)
		if plain, fortified := strings.CutSuffix(fn.Name, "_chk"); fortified {
			fn.Name = strings.TrimPrefix(plain, "__")
		}
		fn.Pos, fn.Sites, fn.System = ir.Pos{}, nil, true
		lower(fn, unit)
		return fn
	})
}

func (l *library) global(r *row) *ir.Global {
	return once(l, l.globals, r, func() *ir.Global {
		globals := l.compile(r.name, r.text).Globals
		g := globals[slices.IndexFunc(globals, func(g *ir.Global) bool { return g.Key == r.name })]
		g.Pos, g.Defined, g.Fixed = ir.Pos{}, true, g.Const
		return g
	})
}

// compile panics on an error, because no input of the user's can cause one.
func (l *library) compile(name, text string) *ir.Unit {
	bigEndian, thirtyTwo := 0, "int"
	if l.target.IntBits < 32 {
		thirtyTwo = "long"
	}
	if l.target.BigEndian {
		bigEndian = 1
	}
	prelude := fmt.Sprintf(`typedef __SIZE_TYPE__ size_t;
typedef __PTRDIFF_TYPE__ ssize_t;
typedef __WCHAR_TYPE__ wchar_t;
#define WCHAR_BYTES %d
#define BIG_ENDIAN_TARGET %d
#define INT32 %s
`, l.target.WcharBits/8, bigEndian, thirtyTwo)
	_, self := find(name)
	unit, err := cfront.CompileText(name+".c", prelude+withDeclarations(self, text), l.target)
	if err != nil {
		panic(fmt.Sprintf("the model of %s does not compile: %v", name, err))
	}
	return unit
}
