package cfront

import (
	"fmt"
	"path/filepath"

	"modernc.org/cc/v4"
)

// The parser neither limits the depth of #include nor knows #pragma once. Each
// file is put between two pragmas of our own, which let us follow it.
const (
	enterFile = "#pragma antiframe_enter\n#line 1\n"
	leaveFile = "\n\n#pragma antiframe_leave\n"

	maxIncludeDepth = 200
	maxIncludes     = 100_000
)

// includes is the state of #include in one run of the parser.
type includes struct {
	depth, count int
	once         map[string]bool // by identity
}

// identity is the same for all the names of a file.
func identity(name string) string {
	path, _ := filepath.Abs(name)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// pragma is called by the parser for each pragma that is not skipped.
func (r *reader) pragma(tokens []cc.Token) error {
	if len(tokens) == 0 {
		return nil
	}
	in, name := &r.includes, tokens[0].Position().Filename
	refuse := func(format string, args ...any) { panic(stop{fileError(name, fmt.Errorf(format, args...))}) }
	switch tokens[0].SrcStr() {
	case "antiframe_enter":
		if err := r.ctx.Err(); err != nil {
			panic(stop{err})
		}
		if in.once[filepath.Base(name)] && in.once[identity(name)] {
			return cc.SkipSource
		}
		if in.depth++; in.depth > maxIncludeDepth {
			refuse("#include is nested deeper than the limit of %d levels", maxIncludeDepth)
		}
		if in.count++; in.count > maxIncludes {
			refuse("more headers are included than the limit of %d", maxIncludes)
		}
	case "antiframe_leave":
		in.depth--
	case "once":
		in.once[filepath.Base(name)], in.once[identity(name)] = true, true
	case "pack": // package prepare has rewritten all that it could see
		panic(stop{fileError(r.path, fmt.Errorf("a #pragma pack that a macro puts together is not supported"))})
	}
	return nil
}
