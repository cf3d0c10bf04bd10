package batch

import (
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/antiframe/antiframe/asl"
)

// jsonFormat prints one object a line. It writes the object piece by piece,
// because the list of solutions in it streams.
type jsonFormat struct {
	w       io.Writer
	options Options
}

func (f jsonFormat) verdict(a *answer) {
	text := appendMember(make([]byte, 0, 512), '{', "name", cmp.Or(a.query.Name, string(a.query.Kind)))
	text = appendMember(text, ',', "kind", string(a.query.Kind))
	text = appendMember(text, ',', "result", a.result)
	switch {
	case a.reason != "":
		text = appendMember(text, ',', "reason", a.reason)
	case a.model != nil:
		text = appendModel(text, a.model)
	case a.triple != nil:
		text = appendMember(text, ',', "pre", a.triple.Pre.String())
		text = appendMember(text, ',', "post", a.triple.Post.String())
	case a.result == solved:
		text = append(text, `,"solutions":[`...)
	}
	f.write(text)
}

func (f jsonFormat) solution(_ *answer, number int, s solution) {
	text := appendSeparator(make([]byte, 0, 512), number-1)
	text = appendMember(text, '{', "antiframe", s.Antiframe.String())
	text = appendMember(text, ',', "frame", s.Frame.String())
	f.write(append(appendModel(text, s.Model), '}'))
}

func (f jsonFormat) end(a *answer, e ending) {
	var text []byte
	if a.result == solved {
		text = append(text, ']')
		if f.options.All {
			text = strconv.AppendBool(append(text, `,"complete":`...), e == "")
		}
		if e != "" {
			text = appendMember(text, ',', "reason", string(e))
		}
	}
	f.write(append(text, "}\n"...))
}

func (jsonFormat) close() error { return nil }

// write leaves an error to the output, whose buffer remembers it.
func (f jsonFormat) write(text []byte) { _, _ = f.w.Write(text) }

func appendModel(text []byte, m *asl.Model) []byte {
	text = append(text, `,"model":{"stack":{`...)
	for i, name := range slices.Sorted(maps.Keys(m.Stack)) {
		text = appendNumber(appendSeparator(text, i), name, m.Stack[name])
	}
	text = append(text, `},"heap":[`...)
	for i, r := range m.Heap {
		text = appendNumber(append(appendSeparator(text, i), '{'), "from", r.From)
		text = appendNumber(append(text, ','), "to", r.To)
		text = append(appendNumber(append(text, ','), "value", r.Value), '}')
	}
	return append(text, "]}"...)
}

func appendSeparator(text []byte, index int) []byte {
	if index > 0 {
		return append(text, ',')
	}
	return text
}

// appendNumber writes a number as a decimal string, since it may outgrow 64 bits.
func appendNumber(text []byte, key string, n *big.Int) []byte {
	text = append(appendString(text, key), `:"`...)
	if n.IsInt64() {
		return append(strconv.AppendInt(text, n.Int64(), 10), '"')
	}
	return append(n.Append(text, 10), '"')
}

func appendMember(text []byte, before byte, key, value string) []byte {
	return appendString(append(appendString(append(text, before), key), ':'), value)
}

// appendString keeps "<" and "&" readable in heaps, which never need an escape.
func appendString(text []byte, s string) []byte {
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(s) // a string always has an encoding
			return append(text, quoted...)
		}
	}
	return append(append(append(text, '"'), s...), '"')
}
