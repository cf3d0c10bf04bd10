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
	return parseFile(path, text)
}

func parseFile(path, text string) ([]*Entry, error) {
	var file struct {
		Version   *int `json:"version"`
		Functions *[]struct {
			Name        string          `json:"name"`
			Status      string          `json:"status"`
			Static      bool            `json:"static"`
			Assumptions []string        `json:"assumptions"`
			Contract    json.RawMessage `json:"contract"`
		} `json:"functions"`
	}
	err := source.UnmarshalJSON(path, text, &file)
	switch {
	case file.Version != nil && *file.Version != fileVersion:
		return nil, fmt.Errorf("%s: has contracts of version %d, and only version %d can be read", path, *file.Version, fileVersion)
	case err != nil:
		return nil, err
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
			if cause, ok := strings.CutPrefix(err.Error(), "json: unknown field"); ok {
				return nil, e.wrap(errors.New("unknown field" + cause))
			}
			return nil, e.wrap(source.ExplainJSON(err))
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
