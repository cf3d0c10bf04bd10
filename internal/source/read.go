// Package source is the one place where a user's text files are read and
// written.
//
// Reading gives UTF-8 with "\n" line ends, whatever the file was saved as, so
// no parser has to know about encodings. Lines keep their numbers. Writing
// replaces a file whole or not at all.
package source

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
)

// MaxSize is the size, in bytes, of the largest input that is read.
const MaxSize = 64 << 20

// The causes for which an input is refused, besides those of the file system.
var (
	ErrFolder   = errors.New("is a folder, not a file")
	ErrBinary   = errors.New("is a binary file, not text")
	ErrTooLarge = errors.New("is larger than the limit of 64 MiB")
)

// Error names a file and why it could not be read or written.
type Error struct {
	Path string
	Err  error
}

func (e *Error) Error() string { return e.Path + ": " + e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// failure drops the name of the system call, which says nothing to a user.
func failure(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	} else if cause, ok := errors.AsType[*os.LinkError](err); ok {
		err = cause.Err
	}
	return &Error{path, err}
}

// ReadFile returns the decoded text of a file. An empty file is not an error.
// A missing one gives an error that matches [fs.ErrNotExist].
func ReadFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", failure(path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return "", failure(path, err)
	case info.IsDir():
		return "", failure(path, ErrFolder)
	case info.Size() > MaxSize:
		return "", failure(path, ErrTooLarge)
	}
	return read(path, file, int(info.Size()))
}

// Read returns the decoded text of a stream, which errors call by name.
func Read(name string, r io.Reader) (string, error) {
	expected := 0
	if inMemory, ok := r.(interface{ Len() int }); ok {
		expected = min(inMemory.Len(), MaxSize)
	}
	return read(name, r, expected)
}

func read(name string, r io.Reader, expected int) (string, error) {
	data := bytes.NewBuffer(make([]byte, 0, expected+bytes.MinRead))
	if _, err := data.ReadFrom(io.LimitReader(r, MaxSize+1)); err != nil {
		return "", failure(name, err)
	}
	text, err := Decode(data.Bytes())
	if err != nil {
		return "", failure(name, err)
	}
	return text, nil
}
