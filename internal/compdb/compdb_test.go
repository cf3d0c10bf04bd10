package compdb

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// inFolder makes the working directory a new folder with these files, and returns it.
func inFolder(t testing.TB, files map[string]string) string {
	folder := realPath(t.TempDir())
	t.Chdir(folder)
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestCommandsAreSplitAsBuildSystemsQuoteThem(t *testing.T) {
	for line, want := range map[string][]string{
		`cc  -DF(x)=x	a.c`:              {"cc", "-DF(x)=x", "a.c"},
		`-DNAME=\"a\" -I"my dir"/inc`:   {`-DNAME="a"`, "-Imy dir/inc"},
		`-DS="\"a b\\n\"" my\ file.c`:   {`-DS="a b\n"`, "my file.c"},
		`'-DS="a\n"' '-DQ='"'"'x'"'"''`: {`-DS="a\n"`, `-DQ='x'`},
		`-IC:\src\inc -DHOME=$HOME ""`:  {`-IC:\src\inc`, "-DHOME=$HOME", ""},
		`-I/home/o'brien -DF\(x\)=1 \`:  {"-I/home/o'brien", "-DF(x)=1", `\`},
	} {
		if got := split(line); !slices.Equal(got, want) {
			t.Errorf("split(%s) = %q, want %q", line, got, want)
		}
	}
}

func TestEntriesComeOutInOneForm(t *testing.T) {
	folder := inFolder(t, map[string]string{
		"build/flags.rsp": "-I../inc\n@more.rsp",
		"build/more.rsp":  `"-DA=1 + 1"`,
		"build/compile_commands.json": `[
{"directory": ".", "file": "../a.c", "command": "CCACHE_DIR=/x /usr/bin/ccache gcc @flags.rsp -MD -MF a.d -o a.o -c ../a.c"},
{"directory": ".", "file": "../a.c", "arguments": ["gcc", "-I../inc", "-DA=1 + 1", "-c", "../a.c", "-o", "again.o"]},
{"directory": "..", "file": "b.inc", "arguments": ["tools/cc", "-x", "c", "b.inc"]},
{"directory": "..", "file": "c.cpp", "command": "g++ @missing.rsp c.cpp"},
{"directory": "..", "file": "d.S", "command": "gcc d.S"},
{"directory": "..", "file": "e.c", "command": "clang++ e.c"}]`,
	})
	got, err := Load("build")
	want := &Project{Skipped: 3, Commands: []Command{
		{"a.c", filepath.Join(folder, "build"), "gcc", []string{"-I../inc", "-DA=1 + 1"}},
		{"b.inc", folder, filepath.Join(folder, "tools/cc"), []string{"-x", "c"}},
	}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v\nwant %v", got, err, want)
	}
}

func TestABadEntryCostsOnlyItself(t *testing.T) {
	inFolder(t, map[string]string{"loop.rsp": "@loop.rsp"})
	project, err := parse("db", `[7, {"command": "cc a.c"}, {"file": "a.c"}, {"file": "a.c", "arguments": "cc"},
		{"file": "a.c", "command": "cc @loop.rsp"}, {"file": "a.c", "command": "cc @none"}, {"file": "a.c", "command": "cc a.c"}]`)
	causes := []string{"entry 1: expected a JSON object", `"file" is missing`, "names a compiler", `"arguments": expected a JSON array`, "name itself", "none: no such file"}
	if err != nil || len(project.Commands) != 1 || len(project.Errors) != len(causes) {
		t.Fatalf("got %v, %v", project, err)
	}
	for i, cause := range causes {
		if !strings.Contains(project.Errors[i].Error(), cause) {
			t.Errorf("error %q does not say %q", project.Errors[i], cause)
		}
	}
}

func TestABrokenDatabaseIsNamedWithItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"":          "db: is empty",
		"\n{}":      "db:2: expected a JSON array, found object",
		"[\n{},\n]": "db:3: not valid JSON",
	} {
		if _, err := parse("db", text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func files(p *Project) (names []string) {
	for _, command := range p.Commands {
		names = append(names, command.File)
	}
	return names
}

func TestFoldersGiveEachSourceFileOnce(t *testing.T) {
	folder := inFolder(t, map[string]string{"a.c": "", "a.h": "", "sub/b.c": "", ".git/c.c": "", "build/CMakeFiles/id.c": "", "x.cpp": ""})
	project := FromPaths([]string{filepath.Join(folder, "sub/b.c"), ".", "./a.c", "gone.c", "build", "x.cpp"})
	if got := files(project); !slices.Equal(got, []string{"sub/b.c", "a.c"}) || len(project.Errors) != 3 {
		t.Errorf("got %q and the errors %v", got, project.Errors)
	}
}

func TestPathsSelectFromADatabase(t *testing.T) {
	inFolder(t, map[string]string{"src/a.c": "", "src2/b.c": "", "new.c": ""})
	project := &Project{Commands: []Command{{File: "src/a.c"}, {File: "src2/b.c"}}}
	project.Select([]string{"src", "new.c"})
	if got := files(project); !slices.Equal(got, []string{"src/a.c", "new.c"}) {
		t.Errorf("got %q", got)
	}
}

func FuzzDatabase(f *testing.F) {
	f.Add(`[{"directory": "/b", "file": "a.c", "command": "ccache cc '-DA=\"b c\"' -DF(x)=\\\"x\\\" -o a.o -x c a.c"}]`)
	f.Add(`[{"file": "a.c", "arguments": ["distcc", "-c", "a.c", "-MF"]}, {"file": "b.cc", "command": "c++"}, 1]`)
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "@") || strings.Contains(text, `\u`) {
			t.Skip("a response file would be read from anywhere on this machine")
		}
		project, err := parse("db", text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "db") {
				t.Errorf("the error %q does not name the file", err)
			}
			return
		}
		for _, command := range project.Commands {
			if command.File == "" || !filepath.IsAbs(command.Directory) {
				t.Errorf("incomplete command %v", command)
			}
			quoted := ""
			for _, flag := range command.Flags {
				quoted += ` "` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(flag) + `"`
			}
			if again := split(quoted); !slices.Equal(again, command.Flags) {
				t.Errorf("%q, quoted and split, are %q", command.Flags, again)
			}
		}
	})
}
