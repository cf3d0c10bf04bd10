// Package cfront compiles C to IR.
package cfront

import (
	"context"
	"errors"
	"fmt"

	"github.com/antiframe/antiframe/internal/ir"
)

// A Store keeps data between runs. Keys are hexadecimal hashes. It must be safe
// to share between goroutines, and may forget anything.
type Store interface {
	Get(key string) (data []byte, ok bool)
	Put(key string, data []byte)
}

// A Frontend compiles files. It asks each compiler for its macros and headers
// once for each set of flags that bear on them. It is safe to share.
type Frontend struct{ store Store }

// New returns a frontend. If store is not nil it keeps there what compilers
// answer and the units that it compiles, and uses a unit again for as long as
// the files that went into it are unchanged.
func New(store Store) *Frontend { return &Frontend{store} }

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
type Error struct {
	Pos     ir.Pos // Line is 0 if the file as a whole is at fault
	Message string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.Pos.File, e.Pos.Line, e.Pos.Column, e.Message)
}

// CompileFile compiles the file at path, which is opened and reported as it is
// written. An error is an [*Error] or the context's.
func (f *Frontend) CompileFile(ctx context.Context, path string, command Command) (*ir.Unit, error) {
	return nil, errors.ErrUnsupported
}

// CompileText compiles source text for a target without any host compiler. The
// text sees the usual predefined macros, such as __SIZE_TYPE__, and may include
// the embedded standard headers.
func CompileText(name, text string, target ir.Target) (*ir.Unit, error) {
	return nil, errors.ErrUnsupported
}
