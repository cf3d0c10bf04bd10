package suppress

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var kinds = []string{"overlap", "invalid-free"}

func TestACommentIsAboutOneLineOfCode(t *testing.T) {
	const ignore = "antiframe:ignore overlap why"
	for text, want := range map[string][]int{
		"a;\nb; // " + ignore + "\nc;":                       {2},
		"a;\n// " + ignore + "\n\n// more\nb;\nc;":           {5},
		"/* " + ignore + " */ a;\nb;":                        {1},
		"/*\n * " + ignore + "\n */\na;\nb;":                 {4},
		"// " + ignore + "\nf(a,\n  b);\nc;":                 {2, 3},
		"f(')',\n  b); // " + ignore + "\nc;":                {1, 2},
		"if (a)\n  b; // " + ignore:                          {2},
		"s = \"\\\" // " + ignore + "\";":                    nil,
		"a; // see " + ignore:                                nil,
		"a; // antiframe:ignore invalid-free why":            nil,
		"a; // antiframe:ignore invalid-free,overlap: why\n": {1},
	} {
		var got []int
		for line := 1; line < 8; line++ {
			if slices.ContainsFunc(Comments(text, kinds), func(c *Comment) bool { return c.Silences("overlap", line) }) {
				got = append(got, line)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q silences the lines %v, want %v", text, got, want)
		}
	}
}

func TestAMalformedCommentSaysWhyAndSilencesNothing(t *testing.T) {
	for text, want := range map[string]string{
		"a; // antiframe:ignore":              "needs a kind",
		"a; /* antiframe:ignore overlap - */": "needs a reason",
		"a; // antiframe:ignore overlaps why": `unknown kind "overlaps"`,
	} {
		c := Comments(text, kinds)[0]
		if c.Err == nil || !strings.Contains(c.Err.Error(), want) || c.Silences("overlap", 1) || c.Column != 4 {
			t.Errorf("%q gives %+v, want the error %q", text, c, want)
		}
	}
}

func TestPatternsMatchFilesAndFolders(t *testing.T) {
	here, _ := filepath.Abs("src")
	for glob, want := range map[string]bool{
		"*.c": true, "a.c": true, "vendor": true, "vendor/": true, "vendor/*": true, "src/**/a.c": true, "**/z/**": true, "./src": true, here: true,
		"*.h": false, "vend": false, "./vendor": false, "src/*.c": false, "/src": false,
	} {
		patterns, err := CompilePatterns([]string{glob})
		if got := patterns.Match("src/vendor/z/a.c"); err != nil || got != want {
			t.Errorf("%s: got %v, %v", glob, got, err)
		}
	}
	if _, err := CompilePatterns([]string{"[a"}); err == nil {
		t.Error("[a is accepted")
	}
}

func TestABaselineDoesNotHideADoubtThatBecameABug(t *testing.T) {
	path := filepath.Join(t.TempDir(), "baseline.json")
	if err := WriteBaseline(path, []Known{{Fingerprint: "b", Severity: "bug"}, {Fingerprint: "u", Severity: "unproved"}}); err != nil {
		t.Fatal(err)
	}
	b, err := ReadBaseline(path)
	if err != nil || !b.Silences("b", "bug") || !b.Silences("b", "unproved") || !b.Silences("u", "unproved") {
		t.Errorf("%v, %v does not silence what it lists", b, err)
	}
	if b.Silences("u", "bug") || b.Silences("new", "unproved") {
		t.Errorf("%v silences news", b)
	}
}

func TestOtherFilesAreNotTakenForBaselines(t *testing.T) {
	for text, want := range map[string]string{
		`[]`:                               "expected a JSON object",
		`{"version": 1}`:                   "is not a baseline",
		`{"version": 2, "findings": []}`:   "has version 2",
		`{"version": 1, "findings": [{}]}`: "finding 1 needs",
	} {
		if _, err := parseBaseline("b", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", text, err, want)
		}
	}
}

func FuzzBaseline(f *testing.F) {
	f.Add(`{"version": 1, "findings": [{"fingerprint": "0a:0", "severity": "bug", "kind": "overlap"}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		baseline, err := parseBaseline("name", text)
		if err != nil && !strings.HasPrefix(err.Error(), "name") {
			t.Errorf("the error %q does not name the file", err)
		}
		for fingerprint := range baseline {
			if !baseline.Silences(fingerprint, "unproved") {
				t.Errorf("%q is listed and not silenced", fingerprint)
			}
		}
	})
}

func FuzzComments(f *testing.F) {
	f.Add("f('\"', /* antiframe:ignore overlap why */\n\"a\\\n\"); // antiframe:ignore\n")
	f.Fuzz(func(t *testing.T, text string) {
		lines := strings.Split(text, "\n")
		for _, c := range Comments(text, kinds) {
			if lines[c.Line-1][c.Column-1] != '/' {
				t.Errorf("no comment starts at %d:%d", c.Line, c.Column)
			}
		}
	})
}
