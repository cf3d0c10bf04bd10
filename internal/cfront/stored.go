package cfront

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"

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
func (env *environment) key(main *file) string { return hashOf("unit", main.path, main.digest(), *env) }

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
		if now, err := f.header(was.Path); err != nil || now.digest() != was.Digest {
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

// stored returns the plain data under key, and computes it if the store, which may be nil, has none.
func stored[T any](store Store, key string, compute func() (T, error)) (value T, err error) {
	if store == nil {
		return compute()
	}
	if data, ok := store.Get(key); ok && json.Unmarshal(data, &value) == nil {
		return value, nil
	}
	if value, err = compute(); err == nil {
		data, _ := json.Marshal(value) // plain data always can be
		store.Put(key, data)
	}
	return value, err
}
