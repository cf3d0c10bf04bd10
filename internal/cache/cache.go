// Package cache keeps blobs in a folder between runs, under hashes of what
// they were computed from.
//
// Nothing in the folder is trusted, and no failure to read or write it is an
// error: it is a miss. Each entry is one file, which is renamed into place
// whole and carries a checksum, so kills, damage and other runs at the same
// time need no locks. Every key includes the identity of the running program,
// so a rebuilt one sees none of its predecessor's entries. The entries that
// were used longest ago are removed when the folder outgrows its limit.
package cache

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/antiframe/antiframe/internal/source"
)

// A Cache is safe for concurrent use. A nil Cache holds nothing.
type Cache struct {
	folder  string
	program Key
	limit   int64
	written atomic.Int64
}

const (
	sizeLimit = 1 << 30
	suffix    = ".entry"
	// An entry's modification time is that of its last use, to within this.
	useResolution = time.Hour
)

// Open returns the cache in a folder, which it makes if need be.
func Open(folder string) (*Cache, error) {
	program, err := programIdentity()
	if err != nil {
		return nil, fmt.Errorf("cannot identify this program for the cache: %w", err)
	}
	if _, err := os.Stat(folder); err != nil {
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return nil, err
		}
		// A folder that is only ours is marked, so that git and backups pass it by.
		os.WriteFile(filepath.Join(folder, ".gitignore"), []byte("*\n"), 0o666)
		os.WriteFile(filepath.Join(folder, "CACHEDIR.TAG"), []byte("Signature: 8a477f597d28d172789f06886806bc55\n"), 0o666)
	}
	if _, err := os.Stat(folder + string(filepath.Separator) + "."); err != nil {
		return nil, err
	}
	return &Cache{folder: folder, program: program, limit: sizeLimit}, nil
}

func (c *Cache) name(key Key) string {
	sum := Hash(string(c.program[:]), string(key[:]))
	return hex.EncodeToString(sum[:]) + suffix
}

// checksum covers the name too, so that an entry is not taken for another.
func checksum(name string, data []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE([]byte(name)), crc32.IEEETable, data)
}

// Get returns the data that was put under a key, or nil.
func (c *Cache) Get(key Key) []byte {
	if c == nil {
		return nil
	}
	name := c.name(key)
	path := filepath.Join(c.folder, name)
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > c.limit {
		return nil
	}
	data, err := os.ReadFile(path)
	end := len(data) - crc32.Size
	if err != nil || end < 0 || checksum(name, data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return nil
	}
	if now := time.Now(); now.Sub(info.ModTime()) > useResolution {
		os.Chtimes(path, now, now)
	}
	return data[:end]
}

// Put stores data under a key, if it can. It may append to data.
func (c *Cache) Put(key Key, data []byte) {
	if c == nil {
		return
	}
	name := c.name(key)
	data = binary.LittleEndian.AppendUint32(data, checksum(name, data))
	if source.WriteFile(filepath.Join(c.folder, name), data) == nil {
		c.written.Add(int64(len(data)))
	}
}
