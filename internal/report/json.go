package report

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/antiframe/antiframe/analyzer"
)

// writeJSON encodes the long lists an element at a time, since encoding/json
// would hold two copies of a document that may have tens of megabytes.
func writeJSON(w *bufio.Writer, r *analyzer.Report, _ Options) error {
	outline := *r
	outline.Functions, outline.Findings = []analyzer.Function{}, []analyzer.Finding{}
	var text bytes.Buffer
	if err := newEncoder(&text, "").Encode(&outline); err != nil {
		return err
	}
	rest, err := fillList(w, text.Bytes(), "functions", r.Functions)
	if err != nil {
		return err
	}
	if rest, err = fillList(w, rest, "findings", r.Findings); err != nil {
		return err
	}
	writeEscaped(w, rest)
	return nil
}

// fillList writes an outline as far as its empty list of that name, and then
// the elements. It returns the rest of the outline.
func fillList[T any](w *bufio.Writer, outline []byte, name string, elements []T) (rest []byte, err error) {
	const indent = "    "
	opening := "\n  \"" + name + "\": ["
	before, rest, _ := bytes.Cut(outline, []byte(opening))
	writeEscaped(w, before)
	w.WriteString(opening)
	var text bytes.Buffer
	encoder := newEncoder(&text, indent)
	for i := range elements {
		text.Reset()
		if err := encoder.Encode(&elements[i]); err != nil {
			return nil, err
		}
		w.WriteString("\n" + indent)
		writeEscaped(w, bytes.TrimSpace(text.Bytes()))
		if i+1 < len(elements) {
			w.WriteByte(',')
		} else {
			w.WriteString("\n  ")
		}
	}
	return rest, nil
}

func newEncoder(w io.Writer, prefix string) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent(prefix, "  ")
	return encoder
}

// writeEscaped writes JSON with escapes for the control characters that encoding/json lets through.
func writeEscaped(w *bufio.Writer, text []byte) {
	const del = 0x7f // it escapes all those below
	written := 0
	for i, b := range text {
		if b < del {
			continue
		}
		if c, size := utf8.DecodeRune(text[i:]); isControl(c) {
			fmt.Fprintf(w, `%s\u%04x`, text[written:i], c)
			written = i + size
		}
	}
	w.Write(text[written:])
}
