package report

import (
	"html/template"
	"regexp"
	"strings"
	"sync"
)

// tokenPattern matches what is coloured in C. Each group's name is its class in the style sheet.
var tokenPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?P<c>//.*|/\*(?s:.*?)(?:\*/|\z))` +
		`|(?P<s>"(?:[^"\\\n]|\\(?s:.))*"|'(?:[^'\\\n]|\\.)*')` +
		`|(?P<d>(?m:^)[ \t]*#[ \t]*\w+)` +
		`|(?P<n>\b\d[\w.]*)` +
		`|\b(?P<k>break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|inline|int|long` +
		`|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef|union|unsigned|void|volatile|while)\b`)
})

// prose returns the markup of a message, in which backquotes enclose code.
func prose(message string) template.HTML {
	text := template.HTMLEscapeString(Escape(message))
	for strings.Count(text, "`") >= 2 {
		text = strings.Replace(strings.Replace(text, "`", "<code>", 1), "`", "</code>", 1)
	}
	return template.HTML(text)
}

// highlight returns the markup of each line of a C file.
func highlight(lines []string) []template.HTML {
	if len(lines) == 0 {
		return nil
	}
	var b strings.Builder
	write := func(text, class string) {
		for i, line := range strings.Split(text, "\n") {
			if i > 0 {
				b.WriteByte('\n')
			}
			parts := strings.Split(line, "\t")
			for j, part := range parts {
				parts[j] = template.HTMLEscapeString(Escape(part))
			}
			if line = strings.Join(parts, "\t"); class != "" {
				line = `<i class="` + class + `">` + line + `</i>`
			}
			b.WriteString(line)
		}
	}
	text, done := strings.Join(lines, "\n"), 0
	for _, match := range tokenPattern().FindAllStringSubmatchIndex(text, -1) {
		for group, class := range tokenPattern().SubexpNames() {
			if class != "" && match[2*group] >= 0 {
				write(text[done:match[0]], "")
				write(text[match[0]:match[1]], class)
				done = match[1]
			}
		}
	}
	write(text[done:], "")
	var markup []template.HTML
	for line := range strings.SplitSeq(b.String(), "\n") {
		markup = append(markup, template.HTML(line))
	}
	return markup
}
