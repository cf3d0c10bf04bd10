// Package compdb finds out which C files a project has and how each is
// compiled, from a compile_commands.json or from the names of files and folders.
//
// Either way the result is a list of [Command] values in one plain form:
// launchers such as ccache are removed, response files are expanded, and of
// the arguments only the compiler and its flags are left. What the flags mean
// is the business of the front end.
package compdb

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/antiframe/antiframe/internal/source"
)

// FileName is what build systems call a compilation database.
const FileName = "compile_commands.json"

// A Command says how one C file is compiled.
type Command struct {
	File      string   // absolute, or relative to the working directory
	Directory string   // what paths in Flags are relative to; "" is the working directory
	Compiler  string   // "" if the default one will do
	Flags     []string // without the input and output files
}

// A Project is the C files to analyse.
type Project struct {
	Commands []Command
	Skipped  int             // entries in other languages
	Errors   []*source.Error // entries and paths that could not be used
}

func (p *Project) fail(path string, err error) {
	if known, ok := errors.AsType[*source.Error](err); ok && known.Path == path {
		err = known.Err
	}
	p.Errors = append(p.Errors, &source.Error{Path: path, Err: err})
}

// Find returns the database in the working directory or in build/, or "".
func Find() string {
	for _, path := range []string{FileName, filepath.Join("build", FileName)} {
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}

// Load reads the database at path, which may also be its folder. It fails only
// if the file as a whole is unusable: a bad entry is one of the project's Errors.
func Load(path string) (*Project, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, FileName)
	}
	text, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parse(path, text)
}

// An entry is one element of the database, as it is written.
type entry struct {
	Directory string   `json:"directory"`
	File      string   `json:"file"`
	Command   string   `json:"command"`
	Arguments []string `json:"arguments"`
}

func parse(path, text string) (*Project, error) {
	var entries []json.RawMessage
	if err := source.UnmarshalJSON(path, text, &entries); err != nil {
		return nil, err
	}
	project, seen := &Project{}, map[string]bool{}
	for i, raw := range entries {
		command, isC, err := parseEntry(raw, filepath.Dir(path))
		switch {
		case err != nil:
			project.fail(path, fmt.Errorf("entry %d: %w", i+1, err))
		case !isC:
			project.Skipped++
		case !seen[command.String()]:
			seen[command.String()] = true
			project.Commands = append(project.Commands, command)
		}
	}
	return project, nil
}

// parseEntry reads one entry of the database that lies in the folder home.
func parseEntry(raw json.RawMessage, home string) (command Command, isC bool, err error) {
	var e entry
	if err := json.Unmarshal(raw, &e); err != nil {
		return command, false, source.ExplainJSON(err)
	}
	if e.File == "" {
		return command, false, errors.New(`"file" is missing`)
	}
	words := e.Arguments
	if len(words) == 0 {
		words = split(e.Command)
	}
	if words = withoutLaunchers(words); len(words) == 0 {
		return command, false, errors.New(`neither "arguments" nor "command" names a compiler`)
	}
	directory := absolute(resolve(home, e.Directory))
	file := resolve(directory, e.File)
	arguments, err := expandResponseFiles(words[1:], directory)
	if !compilesC(words[0], arguments, file) {
		return command, false, nil
	}
	if err != nil {
		return command, false, err
	}
	compiler := words[0]
	if strings.ContainsRune(compiler, '/') {
		compiler = resolve(directory, compiler)
	}
	return Command{Shorten(file), directory, compiler, flagsOf(arguments, directory, file)}, true, nil
}

// String is different for different commands.
func (c Command) String() string {
	return fmt.Sprintf("%q in %q by %q %q", c.File, c.Directory, c.Compiler, c.Flags)
}

func resolve(directory, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(directory, path)
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// Shorten makes a path relative to the working directory if it lies below it,
// so that a report does not depend on where a project is checked out.
func Shorten(path string) string {
	if filepath.IsAbs(path) {
		if relative, err := filepath.Rel(absolute("."), path); err == nil && filepath.IsLocal(relative) {
			return relative
		}
	}
	return filepath.Clean(path)
}
