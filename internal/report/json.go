package report

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"unicode/utf8"

	"github.com/antiframe/antiframe/analyzer"
)

func writeJSON(w *bufio.Writer, r *analyzer.Report, _ Options) error { return encodeJSON(w, r) }

func encodeJSON[T analyzer.Report | sarifLog](w *bufio.Writer, document *T) error {
	encoder := json.NewEncoder(controlEscaper{w})
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(document)
}

// A controlEscaper escapes the control characters that encoding/json lets
// through. The encoder writes a document in one piece, so none is split.
type controlEscaper struct{ w *bufio.Writer }

func (e controlEscaper) Write(data []byte) (int, error) {
	for rest := data; ; {
		i := bytes.IndexFunc(rest, func(c rune) bool { return c != '\n' && isControl(c) })
		if i < 0 {
			_, err := e.w.Write(rest)
			return len(data), err
		}
		c, size := utf8.DecodeRune(rest[i:])
		fmt.Fprintf(e.w, `%s\u%04x`, rest[:i], c)
		rest = rest[i+size:]
	}
}
