package cfront

import (
	"crypto/sha256"
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"sync"
	"syscall"

	"github.com/antiframe/antiframe/internal/cfront/lex"
	"github.com/antiframe/antiframe/internal/cfront/preprocess"
	"github.com/antiframe/antiframe/internal/cfront/toolchain"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/source"
)

// A file is a source file or header.
type file struct {
	path, text string
	digest     func() ir.Digest
	// It is scanned when a unit first needs it. Few files differ with trigraphs.
	plain, withTrigraphs func() (*preprocess.File, error)
}

func newFile(path, text string) *file {
	scanner := func(trigraphs bool) func() (*preprocess.File, error) {
		return sync.OnceValues(func() (*preprocess.File, error) { return preprocess.Scan(lex.NewFile(path, text, trigraphs)) })
	}
	return &file{path, text, sync.OnceValue(func() ir.Digest { return sha256.Sum256([]byte(text)) }), scanner(false), scanner(true)}
}

func (f *file) scan(dialect lex.Dialect) (*preprocess.File, error) {
	if dialect.Trigraphs && strings.Contains(f.text, "??") {
		return f.withTrigraphs()
	}
	return f.plain()
}

func (f *Frontend) header(path string) (*file, error) {
	return f.headers.get(path, func() (*file, error) {
		name, read := path, source.ReadFile
		if embedded, ok := strings.CutPrefix(filepath.ToSlash(path), toolchain.BuiltinFolder+"/"); ok {
			name, read = embedded, toolchain.BuiltinHeader
		}
		text, err := read(name)
		if err != nil {
			return nil, err
		}
		return newFile(path, text), nil
	})
}

// isAbsent reports whether the search for a header goes on after err.
func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || errors.Is(err, source.ErrFolder)
}
