package cache

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	maxAge       = 30 * 24 * time.Hour
	trimInterval = 10 * time.Minute
	trimStamp    = "antiframe-trimmed"
)

// Trim removes the entries that have gone unused for a month, the oldest of
// those that exceed the size limit, and what killed runs left half written. It
// touches no other file, and looks only if the folder may have grown much.
func (c *Cache) Trim() {
	if c == nil || c.written.Load() == 0 {
		return
	}
	stamp := filepath.Join(c.folder, trimStamp)
	if info, err := os.Stat(stamp); err == nil && time.Since(info.ModTime()) < trimInterval && c.written.Load() < c.limit/64 {
		return
	}
	os.WriteFile(stamp, []byte("\n"), 0o666)
	var size int64
	for _, file := range c.files() {
		size += file.Size()
		age := time.Since(file.ModTime())
		if size > c.limit || age > maxAge || isTemporary(file.Name()) && age > trimInterval {
			os.Remove(filepath.Join(c.folder, file.Name()))
		}
	}
}

// files lists the cache's own files, the last used first.
func (c *Cache) files() []fs.FileInfo {
	entries, _ := os.ReadDir(c.folder)
	var files []fs.FileInfo
	for _, entry := range entries {
		name := entry.Name()
		if isEntry := len(name) == 2*len(Key{})+len(suffix) && strings.HasSuffix(name, suffix); !isEntry && !isTemporary(name) {
			continue
		}
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return files
}

func isTemporary(name string) bool {
	return strings.HasPrefix(name, ".antiframe-") && strings.HasSuffix(name, ".tmp")
}
