package cfront

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/antiframe/antiframe/internal/cfront/lex"
	"github.com/antiframe/antiframe/internal/cfront/lower"
	"github.com/antiframe/antiframe/internal/cfront/preprocess"
	"github.com/antiframe/antiframe/internal/cfront/toolchain"
	"github.com/antiframe/antiframe/internal/ir"
)

// The names of the text that comes before a file.
const (
	predefinedName  = "<predefined>"
	commandLineName = "<command line>"
)

// A reader compiles one unit. It is the preprocessor's host, and notes what is looked for.
type reader struct {
	ctx      context.Context
	frontend *Frontend
	env      *environment
	main     *file
	tokens   *preprocess.Preprocessor

	files  map[string]*preprocess.File // nil if absent
	system map[string]bool
	read   []ir.File
	absent []string
}

func newReader(ctx context.Context, f *Frontend, env *environment, main *file) *reader {
	return &reader{
		ctx: ctx, frontend: f, env: env, main: main,
		files: map[string]*preprocess.File{}, system: map[string]bool{predefinedName: true, commandLineName: true},
	}
}

// compile turns a crash of ours into an error, so that it costs only this unit.
func (r *reader) compile() (unit *ir.Unit, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fileError(r.main.path, fmt.Errorf("internal error in reading C: %v", cause))
		}
	}()
	predefined, err1 := r.ownText(predefinedName, r.env.profile.Macros)
	commandLine, err2 := r.ownText(commandLineName, r.env.commands)
	main, err3 := r.use(r.main, false)
	if err := cmp.Or(err1, err2, err3); err != nil {
		return nil, err
	}
	r.tokens = preprocess.New(r, r.env.preprocessing(), predefined, commandLine, main)
	if unit, err = lower.Unit(r, r.env.dialect, r.env.machine, r.IsSystem); err != nil {
		return nil, err
	}
	unit.Path, unit.Files, unit.Absent = r.main.path, r.read, r.absent
	return unit, nil
}

func (r *reader) ownText(name, text string) (*preprocess.File, error) {
	f, _ := r.frontend.texts.get(name+text, func() (*file, error) { return newFile(name, text), nil })
	return f.plain()
}

// use makes a file part of the unit.
func (r *reader) use(f *file, isSystem bool) (*preprocess.File, error) {
	scanned, err := f.scan(r.env.dialect)
	r.read = append(r.read, ir.File{Path: f.path, Digest: f.digest(), System: isSystem})
	r.files[f.path], r.system[f.path] = scanned, isSystem
	return scanned, err
}

// Read gives the parser tokens, until the run is cancelled.
func (r *reader) Read(tokens []lex.Token) ([]lex.Token, error) {
	if err := r.ctx.Err(); err != nil {
		return tokens, fileError(r.main.path, err)
	}
	return r.tokens.Read(tokens)
}

// Weak returns what #pragma weak has named.
func (r *reader) Weak() []preprocess.Weak { return r.tokens.Weak }

// Open returns the header that a path leads to from a folder, or nil if there is none.
func (r *reader) Open(folder, path string) (*preprocess.File, error) {
	path = toolchain.Join(folder, path)
	if scanned, seen := r.files[path]; seen {
		return scanned, nil
	}
	f, err := r.frontend.header(path)
	if isAbsent(err) {
		r.files[path], r.absent = nil, append(r.absent, path)
		return nil, nil
	} else if err != nil {
		return nil, fileError(path, err)
	}
	return r.use(f, r.env.isSystem(path))
}

// IsSystem reports whether a file of the unit is a system header, or text of our own.
func (r *reader) IsSystem(path string) bool { return r.system[path] }

// Answer gives the compiler's answer to a question, for which it is run at most once.
func (r *reader) Answer(question string) (int64, error) {
	profile := r.env.profile
	if answer, known := profile.Known(question); known {
		return answer, nil
	}
	key := hashOf("answer", r.env.compiler, profile.Accepted, question)
	return r.frontend.answers.get(key, func() (int64, error) {
		return stored(r.frontend.store, key, func() (int64, error) { return profile.Answer(r.ctx, question) })
	})
}

// lacksLibrary reports whether err is for want of a header that a C library would have.
func (r *reader) lacksLibrary(err error) bool {
	fault, ok := errors.AsType[*Error](err)
	if !ok || r.tokens == nil || r.tokens.Missing == "" {
		return false
	}
	_, err = toolchain.BuiltinHeader(r.tokens.Missing)
	return err == nil || r.IsSystem(fault.Pos.File)
}
