package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/internal/judge"
)

const projectRoot = "../.."

// A transcript is a console block of the manual: lines that start with "$ ", each followed by what it prints.
var transcript = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")

// eachPage runs a subtest for the README and for each page of docs.
func eachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	paths, err := filepath.Glob(filepath.Join(projectRoot, "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range append(paths, filepath.Join(projectRoot, "README.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, path, string(text))
		})
	}
}

// With -update, the transcripts are rewritten instead.
func TestManualShowsWhatTheCommandsPrint(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		fresh := transcript.ReplaceAllStringFunc(text, func(shown string) string {
			printed := "```console\n" + replay(t, shown) + "```"
			if printed != shown && !*update {
				t.Errorf("the page shows\n%s\nbut the commands print\n%s", shown, printed)
			}
			return printed
		})
		if *update && fresh != text {
			if err := os.WriteFile(path, []byte(fresh), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	})
}

// replay runs the commands of a transcript at the project's root, and returns them with what they print.
func replay(t *testing.T, shown string) string {
	var out strings.Builder
	for line := range strings.Lines(shown) {
		command, ok := strings.CutPrefix(line, "$ ")
		if !ok {
			continue
		}
		out.WriteString(line)
		shell := exec.CommandContext(t.Context(), judge.Need(t, "sh"), "-c", command)
		shell.Dir, shell.Stdout, shell.Stderr = projectRoot, &out, &out
		shell.Env = append(os.Environ(), "XDG_CACHE_HOME="+t.TempDir(), "COLUMNS=", "NO_COLOR=1")
		if err := shell.Run(); err != nil {
			if _, exited := errors.AsType[*exec.ExitError](err); !exited {
				t.Fatal(err)
			}
		}
	}
	return out.String()
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	eachPage(t, func(t *testing.T, path, text string) {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			target, anchor := path, match[2]
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Error(err)
			} else if anchor != "" && !hasHeading(t, target, anchor) {
				t.Errorf("%s has no heading for #%s", target, anchor)
			}
		}
	})
}

func hasHeading(t *testing.T, path, anchor string) bool {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	plain := strings.NewReplacer(" ", "-", "`", "", ",", "").Replace(strings.ToLower(string(text)))
	return strings.Contains(plain, "#-"+anchor+"\n")
}
