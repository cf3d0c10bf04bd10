package compdb

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/source"
)

// split cuts a command line into words. Nothing is expanded, and parentheses
// and dollars are ordinary characters. The format itself knows only the double
// quote and the backslash; Meson writes single quotes too. A backslash that
// has nothing to escape stays, as in "\n" or in a Windows path.
func split(line string) []string {
	var words []string
	var word []byte
	inWord, quoted := false, false
	for i := 0; i < len(line); i++ {
		c := line[i]
		if !quoted && isSpace(c) {
			if inWord {
				words = append(words, string(word))
			}
			word, inWord = word[:0], false
			continue
		}
		inWord = true
		switch {
		case c == '"':
			quoted = !quoted
		case c == '\\' && i+1 < len(line) && isEscaped(line[i+1], quoted):
			i++
			word = append(word, line[i])
		case c == '\'' && !quoted && strings.IndexByte(line[i+1:], c) >= 0:
			literal, _, _ := strings.Cut(line[i+1:], "'")
			word = append(word, literal...)
			i += len(literal) + 1
		default:
			word = append(word, c)
		}
	}
	if inWord {
		words = append(words, string(word))
	}
	return words
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' }

// isEscaped reports whether a backslash before c is there to escape it.
func isEscaped(c byte, quoted bool) bool {
	special := "\"\\$`"
	if !quoted {
		special += " \t'()<>|&;*?#~[]{}!,="
	}
	return strings.IndexByte(special, c) >= 0
}

var launchers = []string{"ccache", "sccache", "distcc", "icecc", "buildcache", "env"}

// withoutLaunchers drops what comes before the compiler.
func withoutLaunchers(words []string) []string {
	for len(words) > 0 && (slices.Contains(launchers, programName(words[0])) || isAssignment(words[0])) {
		words = words[1:]
	}
	if len(words) > 0 && strings.HasPrefix(words[0], "-") {
		return append([]string{"cc"}, words...) // distcc runs cc if it is given no compiler
	}
	return words
}

func programName(path string) string { return strings.TrimSuffix(filepath.Base(path), ".exe") }

func isAssignment(word string) bool {
	name, _, found := strings.Cut(word, "=")
	return found && !strings.ContainsAny(name, "/-")
}

// maxResponseFiles bounds the response files of one command, which may name each other.
const maxResponseFiles = 100

// expandResponseFiles replaces each @FILE by the words in FILE. With an error
// it returns the words that it has got so far.
func expandResponseFiles(words []string, directory string) ([]string, error) {
	var expanded []string
	for opened := 0; len(words) > 0; {
		word := words[0]
		words = words[1:]
		name, isResponse := strings.CutPrefix(word, "@")
		if !isResponse {
			expanded = append(expanded, word)
			continue
		}
		if opened++; opened > maxResponseFiles {
			return expanded, fmt.Errorf("more than %d response files; does %s name itself?", maxResponseFiles, name)
		}
		text, err := source.ReadFile(resolve(directory, name))
		if err != nil {
			return expanded, fmt.Errorf("response file %w", err)
		}
		words = append(split(text), words...)
	}
	return expanded, nil
}

// compilesC tells the language as compilers do: by -x, or else by the file's
// suffix, except that a C++ compiler takes a .c file for C++.
func compilesC(compiler string, arguments []string, file string) bool {
	language := "none"
	for i, argument := range arguments {
		if argument == "-x" && i+1 < len(arguments) {
			language = arguments[i+1]
		} else if argument == "-xc" || strings.HasPrefix(argument, "-xc++") || strings.HasPrefix(argument, "-xassembler") {
			language = argument[len("-x"):]
		}
	}
	if language != "none" {
		return language == "c"
	}
	return filepath.Ext(file) == ".c" && !strings.Contains(programName(compiler), "++")
}

// flagsOf drops the arguments that name inputs and outputs. They do not change
// what the file means, and without them the files of a target have equal flags.
func flagsOf(arguments []string, directory, file string) []string {
	var flags []string
	for i := 0; i < len(arguments); i++ {
		switch argument := arguments[i]; argument {
		case "-o", "-MF", "-MT", "-MQ", "-MJ":
			i++
		case "-c", "-MD", "-MMD", "-MP", "--":
		default:
			if resolve(directory, argument) != file {
				flags = append(flags, argument)
			}
		}
	}
	return flags
}
