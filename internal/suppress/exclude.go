package suppress

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"
)

// Patterns match the files that are left out of a report. In a pattern, *, ?
// and [a-z] match within one name, and ** matches any number of folders. A
// pattern matches a file if it matches the end of the file's path, or that of
// a folder above it. One that starts with ./ must match from the start.
type Patterns [][]string

// CompilePatterns checks and prepares patterns.
func CompilePatterns(globs []string) (Patterns, error) {
	var patterns Patterns
	for _, glob := range globs {
		if _, err := path.Match(glob, ""); err != nil || glob == "" {
			return nil, fmt.Errorf("%q is not a valid pattern of files to exclude", glob)
		}
		pattern := names(glob)
		if !strings.HasPrefix(glob, "./") && !filepath.IsAbs(glob) {
			pattern = append([]string{"**"}, pattern...)
		}
		patterns = append(patterns, pattern)
	}
	return patterns, nil
}

func names(file string) []string { return strings.Split(path.Clean(filepath.ToSlash(file)), "/") }

// Match reports whether a file is excluded.
func (p Patterns) Match(file string) bool {
	for _, pattern := range p {
		subject := file
		if isAbsolute := pattern[0] == ""; isAbsolute {
			subject, _ = filepath.Abs(file)
		}
		if matchesStart(pattern, names(subject)) {
			return true
		}
	}
	return false
}

// matchesStart reports whether pattern matches the first of the names.
func matchesStart(pattern, names []string) bool {
	if len(pattern) == 0 || len(names) == 0 {
		return len(pattern) == 0
	}
	if pattern[0] == "**" {
		return matchesStart(pattern[1:], names) || matchesStart(pattern, names[1:])
	}
	matched, _ := path.Match(pattern[0], names[0])
	return matched && matchesStart(pattern[1:], names[1:])
}
