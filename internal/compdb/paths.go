package compdb

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// FromPaths returns the project made of the files that paths name, and of the
// .c files in and below the folders that they name, each once.
func FromPaths(paths []string) *Project {
	project, seen := &Project{}, map[string]bool{}
	add := func(file string) {
		if identity := realPath(file); !seen[identity] {
			seen[identity] = true
			project.Commands = append(project.Commands, Command{File: Shorten(file)})
		}
	}
	for _, path := range paths {
		switch info, err := os.Stat(path); {
		case err != nil:
			project.fail(path, errors.Unwrap(err))
		case info.IsDir():
			project.walk(path, add)
		case slices.Contains(otherLanguages, filepath.Ext(path)):
			project.fail(path, errors.New("is not a C file"))
		default:
			add(path)
		}
	}
	return project
}

var otherLanguages = []string{".cc", ".cpp", ".cxx", ".c++", ".hpp", ".m", ".mm", ".s", ".S", ".asm", ".asl", ".json"}

// walk visits the .c files below a folder. It leaves out what is hidden, and
// the probes that CMake and Meson keep in a build folder.
func (p *Project) walk(folder string, visit func(file string)) {
	found := false
	root := folder + string(filepath.Separator) // so that a link to a folder is followed
	filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			p.fail(path, errors.Unwrap(err))
			return nil
		}
		name := entry.Name()
		ignored := path != root && (strings.HasPrefix(name, ".") || name == "CMakeFiles" || name == "meson-private")
		switch {
		case ignored && entry.IsDir():
			return fs.SkipDir
		case !ignored && !entry.IsDir() && filepath.Ext(name) == ".c":
			found = true
			visit(path)
		}
		return nil
	})
	if !found {
		p.fail(folder, errors.New("is a folder with no .c files"))
	}
}

func realPath(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	return absolute(path)
}

// Select narrows a project from a database to the files that paths name or
// contain. A file that is named and not listed is added, with no flags.
func (p *Project) Select(paths []string) {
	listed := p.Commands
	real := make([]string, len(listed))
	for i, command := range listed {
		real[i] = realPath(command.File)
	}
	p.Commands = nil
	var unlisted []string
	chosen := make([]bool, len(listed))
	for _, path := range paths {
		root, matched := realPath(path), false
		for i := range listed {
			if relative, err := filepath.Rel(root, real[i]); err == nil && filepath.IsLocal(relative) {
				chosen[i], matched = true, true
			}
		}
		if !matched {
			unlisted = append(unlisted, path)
		}
	}
	for i, command := range listed {
		if chosen[i] {
			p.Commands = append(p.Commands, command)
		}
	}
	rest := FromPaths(unlisted)
	p.Commands = append(p.Commands, rest.Commands...)
	p.Errors = append(p.Errors, rest.Errors...)
}

// AddFlags appends flags, in which response files are expanded, to every command.
func (p *Project) AddFlags(flags []string) error {
	flags, err := expandResponseFiles(flags, ".")
	for i := range p.Commands {
		p.Commands[i].Flags = slices.Concat(p.Commands[i].Flags, flags)
	}
	return err
}
