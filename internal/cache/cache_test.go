package cache

import (
	"bytes"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"
)

func open(t *testing.T, folder string) *Cache {
	t.Helper()
	c, err := Open(folder)
	check(t, err)
	return c
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c *Cache) path(key Key) string { return filepath.Join(c.folder, c.name(key)) }

func TestEntriesOutliveARunButNotTheProgram(t *testing.T) {
	folder, key := filepath.Join(t.TempDir(), "new"), Hash("a", "b")
	open(t, folder).Put(key, []byte("data"))
	later := open(t, folder)
	if got := later.Get(key); string(got) != "data" {
		t.Errorf("a later run gets %q", got)
	}
	if got := later.Get(Hash("ab")); got != nil {
		t.Errorf("another key gets %q", got)
	}
	later.program[0]++
	if got := later.Get(key); got != nil {
		t.Errorf("another program gets %q", got)
	}
}

func TestDamageIsAMiss(t *testing.T) {
	c, key, other := open(t, t.TempDir()), Hash("a"), Hash("b")
	c.Put(key, []byte("some data"))
	whole, err := os.ReadFile(c.path(key))
	check(t, err)
	for i := range whole {
		flipped := bytes.Clone(whole)
		flipped[i] ^= 1
		for _, damaged := range [][]byte{whole[:i], flipped} {
			check(t, os.WriteFile(c.path(key), damaged, 0o666))
			if got := c.Get(key); got != nil {
				t.Errorf("the entry %q gives %q", damaged, got)
			}
		}
	}
	check(t, os.WriteFile(c.path(other), whole, 0o666))
	if got := c.Get(other); got != nil {
		t.Errorf("an entry under the wrong name gives %q", got)
	}
}

func TestRunsAtOnceSeeOnlyWholeEntries(t *testing.T) {
	folder, key := t.TempDir(), Hash("shared")
	var runs sync.WaitGroup
	for run := range byte(4) {
		c := open(t, folder)
		runs.Go(func() {
			for range 20 {
				c.Put(key, bytes.Repeat([]byte{run}, 50000))
				if got := c.Get(key); len(got) != 50000 || bytes.Count(got, got[:1]) != len(got) {
					t.Errorf("got a broken entry of %d bytes", len(got))
				}
			}
		})
	}
	runs.Wait()
}

func TestTrimKeepsWhatWasUsedLastAndWhatIsNotOurs(t *testing.T) {
	c := open(t, t.TempDir())
	c.limit = 250
	old, used, fresh := Hash("old"), Hash("used"), Hash("fresh")
	notes, litter := filepath.Join(c.folder, "notes.entry"), filepath.Join(c.folder, ".antiframe-1.tmp")
	for _, key := range []Key{old, used, fresh} {
		c.Put(key, make([]byte, 100))
	}
	check(t, os.WriteFile(notes, nil, 0o666))
	check(t, os.WriteFile(litter, nil, 0o666))
	for path, days := range map[string]int{c.path(old): 1, c.path(used): 2, notes: 100, litter: 1} {
		check(t, os.Chtimes(path, time.Time{}, time.Now().AddDate(0, 0, -days)))
	}
	c.Get(used)
	c.Trim()
	for path, want := range map[string]bool{c.path(old): false, c.path(used): true, c.path(fresh): true, notes: true, litter: false} {
		if _, err := os.Stat(path); (err == nil) != want {
			t.Errorf("%s: kept is %v, want %v", path, err == nil, want)
		}
	}
}
