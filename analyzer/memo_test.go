package analyzer

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// sameWithCache demands that the cache does not show in the report, and
// returns how many functions were analysed in spite of it.
func sameWithCache(t *testing.T, options Options) (fresh int) {
	t.Helper()
	cached, fresh := analyse(t, options)
	options.Cache = ""
	plain, _ := analyse(t, options)
	if a, b := document(t, cached), document(t, plain); a != b {
		t.Errorf("with the cache the report is\n%s\nand without it\n%s", a, b)
	}
	return fresh
}

var edited = files{
	"include/size.h": "#define SIZE 4",
	"lib.c": `#include <stdlib.h>
const int last = 3;
char shared[2];
void put(char *p) { p[2] = 1; }
char *make(void) { return malloc(2); }
void drop(char *p) { free(p); }`,
	"use.c": `#include "size.h"
extern const int last;
extern char shared[];
void put(char *), drop(char *), later(char *);
char *make(void);
void by_contract(void) { char b[SIZE]; put(b); }
void by_global(void) { char b[4]; b[last] = 0; }
void by_nothing(void) { char b[1]; later(b); }
void global_bug(void) { shared[2] = 0; }
void heap_bug(void) { char *p = make(); if (p) { drop(p); *p = 0; } }`,
}

func TestAnEditReanalysesOnlyWhatRestedOnIt(t *testing.T) {
	for _, test := range []struct {
		name, file, old, new string
		atMost               int
	}{
		{"nothing", "lib.c", "", "", 0},
		{"moved lines of callees", "lib.c", "const", "\n\n  const", 0},
		{"moved lines of callers", "use.c", "void ", "\n  void ", 0},
		{"a body, and not its contract", "lib.c", "= 1", "= 1, p[2] = 1", 2},
		{"a callee's contract", "lib.c", "p[2]", "p[4]", 2},
		{"an initialiser", "lib.c", "last = 3", "last = 4", 1},
		{"the size of a global", "lib.c", "shared[2]", "shared[3]", 1},
		{"a replayed body", "lib.c", "free(p);", "", 2},
		{"a definition that was missing", "more.c", "", "void later(char *p) { p[1] = 0; }", 2},
		{"a header", "include/size.h", "4", "2", 1},
		{"a header that shadows another", "size.h", "", "#define SIZE 2", 1},
	} {
		t.Run(test.name, func(t *testing.T) {
			edited.enter(t)
			options := Options{Cache: t.TempDir(), Flags: []string{"-Iinclude"}}
			analyse(t, options)
			changed := maps.Clone(edited)
			changed[test.file] = strings.ReplaceAll(changed[test.file], test.old, test.new)
			changed.write(t)
			if fresh := sameWithCache(t, options); fresh > test.atMost {
				t.Errorf("%d functions were analysed again, want at most %d", fresh, test.atMost)
			}
		})
	}
}

func TestOptionsAreNotMixedUpInTheCache(t *testing.T) {
	files{
		"a.c":    "void *malloc(__SIZE_TYPE__), ext(char *);\nvoid f(void) { *(char *)malloc(1) = 0; }\nchar a[2];\nvoid g(int i) { a[i] = 0; }\nvoid h(void) { ext(a); }",
		"c.json": `{"version": 1, "functions": [{"name": "ext", "contract": {"ranges": [{"base": "p", "from": "0", "to": "3", "access": "write"}], "parameters": [{"name": "p", "type": "char *"}]}}]}`,
	}.enter(t)
	folder := t.TempDir()
	for _, options := range []Options{{Exclude: []string{"a.c"}}, {}, {AllocMayFail: true}, {Entries: []string{"g"}}, {Contracts: []string{"c.json"}}} {
		options.Cache = folder
		sameWithCache(t, options)
	}
}

func TestADamagedCacheIsMended(t *testing.T) {
	edited.enter(t)
	options := Options{Cache: t.TempDir(), Flags: []string{"-Iinclude"}}
	analyse(t, options)
	entries, err := filepath.Glob(filepath.Join(options.Cache, "*.entry"))
	check(t, err)
	for _, entry := range entries {
		check(t, os.Truncate(entry, 40))
	}
	if first, second := sameWithCache(t, options), sameWithCache(t, options); first != 8 || second != 0 {
		t.Errorf("%d and then %d functions were analysed, want 8 and 0", first, second)
	}
}
