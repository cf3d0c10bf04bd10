package contract

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/antiframe/antiframe/internal/source"
)

// fileVersion is the version of the JSON document that this package reads.
const fileVersion = 1

// An Entry is one function of a contract file. Its expressions have a meaning
// only once it is opened against a declaration.
type Entry struct {
	Name   string
	Static bool
	// Proved says that its status is safe, or is left out.
	Proved      bool
	Assumptions []string

	path string
	doc  Document
}

// ReadFile reads the JSON that infer printed, or the same written by hand.
func ReadFile(path string) ([]*Entry, error) {
	text, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parseFile(path, []byte(text))
}

func parseFile(path string, data []byte) ([]*Entry, error) {
	var file struct {
		Version   *int
		Functions *[]struct {
			Name, Status string
			Static       bool
			Assumptions  []string
			Contract     json.RawMessage
		}
	}
	err := json.Unmarshal(data, &file)
	switch {
	case file.Version != nil && *file.Version != fileVersion:
		return nil, fmt.Errorf("%s: has contracts of version %d, and only version %d can be read", path, *file.Version, fileVersion)
	case err != nil:
		return nil, fmt.Errorf("%s%s: %s", path, position(data, err), explain(err))
	case file.Functions == nil:
		return nil, fmt.Errorf(`%s: is not a file of contracts: it has no list of "functions"`, path)
	}
	var entries []*Entry
	for i, f := range *file.Functions {
		if f.Name == "" {
			return nil, fmt.Errorf(`%s: function %d has no "name"`, path, i+1)
		}
		if f.Contract == nil || string(f.Contract) == "null" {
			continue
		}
		e := &Entry{Name: f.Name, Static: f.Static, Proved: f.Status == "" || f.Status == "safe", Assumptions: f.Assumptions, path: path}
		// A misspelt list must not pass for one that is left out.
		decoder := json.NewDecoder(bytes.NewReader(f.Contract))
		decoder.DisallowUnknownFields()
		if err := decoder.Decode(&e.doc); err != nil {
			return nil, e.wrap(errors.New(explain(err)))
		}
		entries = append(entries, e)
	}
	return entries, nil
}

func (e *Entry) wrap(err error) error {
	return fmt.Errorf("%s: contract of %s: %w", e.path, e.Name, err)
}

// UnmarshalJSON reads a span, whose bounds may be numbers as well as strings.
func (s *Span) UnmarshalJSON(data []byte) error {
	type plain Span
	var span struct {
		plain
		From bound `json:"from"`
		To   bound `json:"to"`
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&span)
	*s = Span(span.plain)
	s.From, s.To = string(span.From), string(span.To)
	return err
}

type bound string

func (b *bound) UnmarshalJSON(data []byte) error {
	if isNumber(strings.TrimPrefix(string(data), "-")) {
		*b = bound(data)
		return nil
	}
	return json.Unmarshal(data, (*string)(b))
}

// position returns ":line:column" for an error of encoding/json that has a place.
func position(data []byte, err error) string {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = mismatch.Offset
	}
	if offset == 0 {
		return ""
	}
	before := data[:min(int(offset), len(data))-1]
	return fmt.Sprintf(":%d:%d", 1+bytes.Count(before, []byte("\n")), len(before)-bytes.LastIndexByte(before, '\n'))
}

// explain words an error of encoding/json without the names of Go's types.
func explain(err error) string {
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case !ok:
		return strings.TrimPrefix(err.Error(), "json: ")
	case mismatch.Field == "":
		return "expected an object, not a JSON " + mismatch.Value
	}
	field := mismatch.Field[strings.LastIndex(mismatch.Field, ".")+1:]
	return fmt.Sprintf("a JSON %s does not belong in %q", mismatch.Value, strings.ToLower(field))
}
