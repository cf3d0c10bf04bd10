// Package cfront compiles C to IR. With its sub-packages it is all that knows
// the C parser, modernc.org/cc/v4.
//
// A file passes through these steps:
//
//  1. Package toolchain turns the build's command into macros, header folders
//     and a machine (environment.go).
//  2. Each file that is read is decoded, and package prepare rewrites it into
//     what the parser reads correctly (files.go).
//  3. The parser preprocesses and parses, within limits (parse.go).
//  4. Package lower types the tree and emits IR, and the tree is dropped.
//
// With a [Store], a unit whose files are unchanged skips them all (stored.go).
package cfront

import (
	"context"
	"errors"
	"sync"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/lower"
	"github.com/antiframe/antiframe/internal/cfront/toolchain"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/source"
)

// A Store keeps data between runs. Keys are hexadecimal hashes. It must be safe
// to share between goroutines, and may forget anything.
type Store interface {
	Get(key string) (data []byte, ok bool)
	Put(key string, data []byte)
}

// A Frontend compiles files. It asks each compiler for its macros and headers
// once for each set of flags that bear on them, and reads each header once, so
// it serves one run. It is safe to share.
type Frontend struct {
	store    Store
	profiles memo[toolchain.Profile]
	headers  memo[*file]
	scanned  cc.SourceCache
}

// scannedBytes bounds the text whose tokens are kept for later units, which take twenty times as much.
const scannedBytes = 8 << 20

// New returns a frontend. If store is not nil it keeps there what compilers
// answer and the units that it compiles, and uses a unit again for as long as
// the files that went into it are unchanged.
func New(store Store) *Frontend {
	return &Frontend{store: store, scanned: cc.SourceCache{MaxBytes: scannedBytes}}
}

// A Command says how a build compiles a file.
type Command struct {
	// Compiler is the build's compiler. If it is empty, $CC, cc, gcc and clang
	// are tried, and failing those the embedded headers serve.
	Compiler string
	// Flags are its arguments, with response files expanded. Unknown ones are ignored.
	Flags []string
	// Dir is the folder that relative paths in Compiler and Flags start from.
	Dir string
}

// An Error says where and why a file could not be compiled.
type Error = lower.Error

// CompileFile compiles the file at path, which is opened and reported as it is
// written. An error is an [*Error] or the context's.
func (f *Frontend) CompileFile(ctx context.Context, path string, command Command) (*ir.Unit, error) {
	text, err := source.ReadFile(path)
	if err != nil {
		return nil, fileError(path, err)
	}
	env, err := f.environment(ctx, path, command)
	if err != nil {
		return nil, errors.Join(ctx.Err(), fileError(path, err))
	}
	main := newFile(text)
	key := env.key(path, main)
	if unit := f.storedUnit(key); unit != nil {
		return unit, nil
	}
	unit, err := f.compile(ctx, env, path, main)
	if err != nil {
		return nil, err
	}
	data := unit.Encode()
	if f.store != nil {
		f.store.Put(key, data)
	}
	// A decoded unit lies densely in memory, and is just what a later run will find.
	return ir.Decode(data)
}

func fileError(path string, err error) *Error {
	if cause, ok := errors.AsType[*source.Error](err); ok {
		err = cause.Err
	}
	return &Error{Pos: ir.Pos{File: path}, Message: err.Error()}
}

// bare compiles all text that comes without a compiler, so that the embedded headers are scanned once.
var bare = sync.OnceValue(func() *Frontend { return New(nil) })

// CompileText compiles source text for a target without any host compiler. The
// text sees the usual predefined macros, such as __SIZE_TYPE__, and may include
// the embedded standard headers.
func CompileText(name, text string, target ir.Target) (*ir.Unit, error) {
	return bare().compile(context.Background(), newEnvironment(toolchain.Bare(target), toolchain.Flags{}), name, newFile(text))
}

func (f *Frontend) compile(ctx context.Context, env *environment, path string, main *file) (*ir.Unit, error) {
	r := newReader(ctx, f, env, path, main)
	ast, err := r.parse()
	if r.lacksLibrary {
		// As for gcc -m32 without the 32-bit headers. If ours fail too, the first error says more.
		again := newReader(ctx, f, env.withEmbeddedHeaders(), path, main)
		if ast, _ = again.parse(); ast != nil {
			again.absent = append(again.absent, r.absent...)
			r, err = again, nil
		}
	}
	if err != nil {
		return nil, err
	}
	unit, err := lower.Unit(ast, env.machine, r)
	if err != nil {
		return nil, err
	}
	unit.Path, unit.Files, unit.Absent = path, r.read, r.absent
	return unit, nil
}

// A memo computes the value of each key once, however many goroutines ask.
type memo[T any] struct{ entries sync.Map }

func (m *memo[T]) get(key string, compute func() (T, error)) (T, error) {
	entry, ok := m.entries.Load(key)
	if !ok {
		entry, _ = m.entries.LoadOrStore(key, sync.OnceValues(compute))
	}
	return entry.(func() (T, error))()
}
