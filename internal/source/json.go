package source

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
)

// UnmarshalJSON decodes the text of the file at path into the value that
// target points to. An error names the file, the line and the cause.
func UnmarshalJSON[T any](path, text string, target *T) error {
	if strings.TrimSpace(text) == "" {
		return &Error{path, errors.New("is empty")}
	}
	err := json.Unmarshal([]byte(text), target)
	if err == nil {
		return nil
	}
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = mismatch.Offset
	}
	line := 1 + strings.Count(text[:max(0, min(int(offset)-1, len(text)))], "\n")
	return &Error{fmt.Sprintf("%s:%d", path, line), ExplainJSON(err)}
}

// ExplainJSON words an error of encoding/json without the names of Go types.
func ExplainJSON(err error) error {
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	if !ok {
		return fmt.Errorf("not valid JSON: %w", err)
	}
	wanted := "integer"
	switch mismatch.Type.Kind() {
	case reflect.Slice, reflect.Array:
		wanted = "array"
	case reflect.Struct, reflect.Map:
		wanted = "object"
	case reflect.String, reflect.Bool:
		wanted = mismatch.Type.Kind().String()
	}
	if mismatch.Field == "" {
		return fmt.Errorf("expected a JSON %s, found %s", wanted, mismatch.Value)
	}
	return fmt.Errorf("%q: expected a JSON %s, found %s", mismatch.Field, wanted, mismatch.Value)
}
