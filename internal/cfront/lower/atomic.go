package lower

import (
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/syntax"
	"github.com/antiframe/antiframe/internal/ir"
)

func isAtomic(name string) bool {
	return strings.HasPrefix(name, "__atomic_") || strings.HasPrefix(name, "__sync_") || strings.HasPrefix(name, "__c11_atomic_")
}

// atomic lowers the __atomic, __sync and __c11_atomic builtins to volatile loads and stores.
func (l *lowerer) atomic(fullName string, e *syntax.Call) operand {
	argument := func(i int) operand {
		l.needArguments(e, i+1)
		return l.value(e.Args[i])
	}
	family, name, _ := strings.Cut(strings.TrimPrefix(fullName[len("__"):], "c11_"), "_")
	name, byValue := strings.CutSuffix(name, "_n")
	c11 := strings.HasPrefix(fullName, "__c11")
	byValue = byValue || c11 || family == "sync"
	switch {
	case strings.HasSuffix(name, "fence") || name == "synchronize":
		return l.void()
	case strings.HasSuffix(name, "lock_free"):
		return l.intOf(l.types.Bool, 1)
	}
	x := l.dereference(argument(0))
	if x.t.Kind == ctype.Void || name == "test_and_set" || name == "clear" {
		x.t = l.types.UChar
	}
	x.t = x.t.Qualified(ctype.Volatile)
	l.access(&x, true)
	behind := func(i int) operand { return l.dereference(argument(i)) }
	input := func(i int) operand {
		if byValue {
			return argument(i)
		}
		return l.load(behind(i))
	}
	output := func(i int, v operand) operand {
		if byValue {
			return v
		}
		return l.assign(behind(i), v)
	}
	switch name {
	case "load":
		return output(1, l.load(x))
	case "store", "init":
		return l.assign(x, input(1))
	case "clear", "lock_release":
		return l.assign(x, l.intOf(l.types.Int, 0))
	case "exchange", "lock_test_and_set":
		return output(2, l.exchange(x, input(1)))
	case "test_and_set":
		return l.convert(l.exchange(x, l.intOf(l.types.Int, 1)), l.types.Bool)
	case "compare_exchange", "compare_exchange_strong", "compare_exchange_weak":
		expected := behind(1)
		old, swapped := l.compareAndSwap(x, l.load(expected), input(2))
		l.assign(expected, old)
		return swapped
	case "val_compare_and_swap":
		old, _ := l.compareAndSwap(x, input(1), input(2))
		return old
	case "bool_compare_and_swap":
		_, swapped := l.compareAndSwap(x, input(1), input(2))
		return swapped
	}
	return l.fetchAndOperate(name, e, x, argument(1), c11)
}

func (l *lowerer) exchange(x, y operand) operand {
	old := l.snapshot(l.load(x))
	l.assign(x, y)
	return old
}

func (l *lowerer) compareAndSwap(x, expected, desired operand) (old, swapped operand) {
	old = l.load(x)
	swapped = l.convert(l.binary(ir.Eq, old, l.convert(expected, x.t)), l.types.Bool)
	swap, after := new(ir.Block), new(ir.Block)
	l.Branch(l.truth(swapped), nil, swap, after)
	l.Block = swap
	l.assign(x, desired)
	l.Enter(after)
	return old, swapped
}

// fetchAndOperate lowers names such as fetch_add, add_fetch and fetch_and_add.
// Only the C11 forms scale what they add to a pointer.
func (l *lowerer) fetchAndOperate(name string, e syntax.Node, x, y operand, scaled bool) operand {
	words := strings.Split(name, "_")
	word, fetchesOld := words[0], words[0] == "fetch"
	if fetchesOld {
		word = words[len(words)-1]
	}
	operator, ok := map[string]string{"add": "+", "sub": "-", "and": "&", "or": "|", "xor": "^"}[word]
	if !ok {
		panic(l.unsupported(e, "the atomic operation "+name))
	}
	t := x.t
	if t.Kind == ctype.Pointer && !scaled {
		x.t = l.types.VoidPointer.Qualified(ctype.Volatile)
	}
	old, updated := l.update(x, operator, y)
	if fetchesOld {
		return l.convert(old, t)
	}
	return l.convert(updated, t)
}
