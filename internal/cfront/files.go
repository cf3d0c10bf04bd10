package cfront

import (
	"context"
	"crypto/sha256"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/antiframe/antiframe/internal/cfront/prepare"
	"github.com/antiframe/antiframe/internal/cfront/toolchain"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/source"
)

// A file is a source file or header.
type file struct {
	digest   ir.Digest
	prepared func() (prepare.File, *prepare.Refusal)
}

func newFile(text string) *file {
	return &file{sha256.Sum256([]byte(text)), sync.OnceValues(func() (prepare.File, *prepare.Refusal) {
		prepared, refusal := prepare.Text(enterFile, text)
		prepared.Text += leaveFile
		return prepared, refusal
	})}
}

func (f *Frontend) header(path string) (*file, error) {
	return f.headers.get(path, func() (*file, error) {
		read := source.ReadFile
		if name, ok := strings.CutPrefix(filepath.ToSlash(path), toolchain.BuiltinFolder+"/"); ok {
			path, read = name, toolchain.BuiltinHeader
		}
		text, err := read(path)
		if err != nil {
			return nil, err
		}
		return newFile(text), nil
	})
}

// isAbsent reports whether the search for a header goes on after err.
func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || errors.Is(err, source.ErrFolder)
}

// A reader is the file system that the parser sees for one unit. It notes what is looked for.
type reader struct {
	ctx      context.Context
	frontend *Frontend
	env      *environment
	path     string

	files        map[string]*file // nil if absent
	read         []ir.File
	absent       []string
	trusting     bool // the parser is running without a check on what macros expand to
	lacksLibrary bool // the parser missed a header that a C library would have
	includes     includes
}

func newReader(ctx context.Context, f *Frontend, env *environment, path string, main *file) *reader {
	return &reader{
		ctx: ctx, frontend: f, env: env, path: path,
		files: map[string]*file{path: main}, read: []ir.File{{Path: path, Digest: main.digest}},
	}
}

// Open gives the parser a prepared file. It stops the parser if one is refused.
func (r *reader) Open(name string) (fs.File, error) {
	if strings.HasPrefix(name, prepare.ToRoot[:len(prepare.ToRoot)/2]) {
		return nil, fs.ErrNotExist // an absolute folder will give it a better name
	}
	path := filepath.FromSlash(name)
	f, seen := r.files[path]
	if !seen {
		var err error
		if f, err = r.frontend.header(path); err == nil {
			r.read = append(r.read, ir.File{Path: path, Digest: f.digest, System: r.IsSystem(path)})
		} else if isAbsent(err) {
			r.absent = append(r.absent, path)
		} else {
			panic(stop{fileError(path, err)})
		}
		r.files[path] = f
	}
	if f == nil {
		return nil, fs.ErrNotExist
	}
	prepared, refusal := f.prepared()
	if refusal != nil {
		panic(stop{&Error{Pos: ir.Pos{File: path, Line: refusal.Line, Column: 1}, Message: refusal.Message}})
	}
	if prepared.Explosive && r.trusting && !r.IsSystem(path) {
		panic(stop{errExplosive})
	}
	return openFile{strings.NewReader(prepared.Text)}, nil
}

// Text returns the prepared text of a file that was read.
func (r *reader) Text(path string) string {
	if f := r.files[path]; f != nil {
		prepared, _ := f.prepared()
		return prepared.Text
	}
	return ""
}

// IsSystem reports whether path is a system header, or text of our own.
func (r *reader) IsSystem(path string) bool {
	return path != r.path && (r.env.isSystem(path) || slices.Contains(ownSources, path))
}

// An openFile is an [fs.File] in memory, and its own [fs.FileInfo].
type openFile struct{ *strings.Reader }

func (f openFile) Stat() (fs.FileInfo, error) { return f, nil }
func (openFile) Close() error                 { return nil }
func (openFile) Name() string                 { return "" }
func (openFile) Mode() fs.FileMode            { return 0 }
func (openFile) ModTime() time.Time           { return time.Time{} }
func (openFile) IsDir() bool                  { return false }
func (openFile) Sys() any                     { return nil }
