package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/judge"
)

const modulePrefix = "github.com/antiframe/antiframe/"

// A layer is a row of the table of packages in docs/architecture.md.
type layer struct{ part, path string }

func documentedLayers(t *testing.T) (layers []layer) {
	page, err := os.ReadFile(filepath.Join(projectRoot, "docs", "architecture.md"))
	if err != nil {
		t.Fatal(err)
	}
	row := regexp.MustCompile("(?m)^\\| (command|tests|analyser|solver|shared) \\| `([^`]+)`")
	for _, match := range row.FindAllStringSubmatch(string(page), -1) {
		layers = append(layers, layer{match[1], modulePrefix + match[2]})
	}
	return layers
}

func within(path, root string) bool { return strings.HasPrefix(path+"/", root+"/") }

func TestImportsRunOneWay(t *testing.T) {
	list := exec.CommandContext(t.Context(), judge.Need(t, "go"), "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, modulePrefix+"...")
	packages, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	layers := documentedLayers(t)
	rank := func(path string) int {
		return slices.IndexFunc(layers, func(l layer) bool { return within(path, l.path) })
	}
	for _, l := range layers {
		if !slices.Contains(strings.Fields(string(packages)), l.path) {
			t.Errorf("the table lists %s, which does not exist", l.path)
		}
	}
	for line := range strings.Lines(string(packages)) {
		paths := strings.Fields(line)
		importer, from := paths[0], rank(paths[0])
		if from < 0 {
			t.Errorf("the table lacks %s", importer)
			continue
		}
		for _, imported := range paths[1:] {
			switch to := rank(imported); {
			case to >= 0 && to < from:
				t.Errorf("%s imports %s, which is listed before it", importer, imported)
			case to >= 0 && layers[from].part == "analyser" && layers[to].part == "solver":
				t.Errorf("%s, of the analyser, imports %s, of the solver", importer, imported)
			}
		}
	}
}
