// Package cfront compiles C to IR. With its sub-packages it is all that knows
// the syntax of C.
//
// A file passes through these steps:
//
//  1. Package toolchain turns the build's command into macros, header folders
//     and a machine (environment.go).
//  2. Each file that is read is decoded and cut into tokens by package lex, once
//     for all the units that include it (files.go).
//  3. Package preprocess obeys directives and replaces macros.
//  4. Package syntax parses one declaration, and package lower types it and
//     emits IR, before the next is read.
//
// With a [Store], a unit whose files are unchanged skips them all (stored.go).
package cfront

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/antiframe/antiframe/internal/cfront/lex"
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
	answers  memo[int64]
	headers  memo[*file]
	texts    memo[*file] // the macros of compilers and command lines
}

// New returns a frontend. If store is not nil it keeps there what compilers
// answer and the units that it compiles, and uses a unit again for as long as
// the files that went into it are unchanged.
func New(store Store) *Frontend { return &Frontend{store: store} }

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
type Error = lex.Error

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
	main := newFile(path, text)
	key := env.key(main)
	if unit := f.storedUnit(key); unit != nil {
		return unit, nil
	}
	unit, err := f.compile(ctx, env, main)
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

// All text that comes without a compiler shares these, so that the embedded headers are scanned once.
var (
	bare             Frontend
	bareEnvironments memo[*environment]
)

// CompileText compiles source text for a target without any host compiler. The
// text sees the usual predefined macros, such as __SIZE_TYPE__, and may include
// the embedded standard headers.
func CompileText(name, text string, target ir.Target) (*ir.Unit, error) {
	env, _ := bareEnvironments.get(fmt.Sprint(target), func() (*environment, error) {
		return newEnvironment(toolchain.Bare(target), toolchain.Flags{}), nil
	})
	return bare.compile(context.Background(), env, newFile(name, text))
}

func (f *Frontend) compile(ctx context.Context, env *environment, main *file) (*ir.Unit, error) {
	r := newReader(ctx, f, env, main)
	unit, err := r.compile()
	if r.lacksLibrary(err) {
		// As for gcc -m32 without the 32-bit headers. If ours fail too, the first error says more.
		if again, _ := newReader(ctx, f, env.withEmbeddedHeaders(), main).compile(); again != nil {
			again.Absent = append(again.Absent, r.absent...)
			return again, nil
		}
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return unit, err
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
