package cfront

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/toolchain"
	"github.com/antiframe/antiframe/internal/ir"
)

// hashOf returns a key for the store.
func hashOf(parts ...any) string {
	hash := sha256.New()
	fmt.Fprintf(hash, "%#v", parts)
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// key returns the key of a unit. Which headers it reads is known only from the
// stored unit, so they are checked after it is found.
func (env *environment) key(path string, main *file) string {
	return hashOf("unit", path, main.digest, *env)
}

// storedUnit returns the unit under key if compiling would give it again, or nil.
func (f *Frontend) storedUnit(key string) *ir.Unit {
	if f.store == nil {
		return nil
	}
	data, ok := f.store.Get(key)
	if !ok {
		return nil
	}
	unit, err := ir.Decode(data)
	if err != nil || len(unit.Files) == 0 {
		return nil
	}
	for _, was := range unit.Files[1:] {
		if now, err := f.header(was.Path); err != nil || now.digest != was.Digest {
			return nil
		}
	}
	for _, path := range unit.Absent {
		if _, err := f.header(path); !isAbsent(err) {
			return nil
		}
	}
	return unit
}

// A stored profile is its macros and then its folders, with zero bytes between.

func (f *Frontend) storeProfile(key string, p toolchain.Profile) {
	if f.store != nil {
		f.store.Put(key, []byte(strings.Join(append([]string{p.Macros}, p.Folders...), "\x00")))
	}
}

func (f *Frontend) storedProfile(key string) (p toolchain.Profile, ok bool) {
	if f.store == nil {
		return p, false
	}
	data, ok := f.store.Get(key)
	parts := strings.Split(string(data), "\x00")
	return toolchain.Profile{Macros: parts[0], Folders: parts[1:]}, ok && strings.HasPrefix(parts[0], "#define ")
}
