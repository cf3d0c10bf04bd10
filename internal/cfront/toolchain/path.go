package toolchain

import (
	"os"
	"path/filepath"
	"strings"
)

// Join returns where a path, which may be absolute, leads from a folder. As for
// a compiler, ".." after a symbolic link is the parent of the link's target.
func Join(folder, path string) string {
	if folder != "" && !filepath.IsAbs(path) {
		path = folder + string(filepath.Separator) + path
	}
	if last := strings.LastIndex(path, ".."); last >= 0 {
		upward, rest := path[:last+len("..")], path[last+len(".."):]
		if target, err := filepath.EvalSymlinks(upward); err == nil && (rest == "" || os.IsPathSeparator(rest[0])) && !isSame(target, filepath.Clean(upward)) {
			return filepath.Join(target, rest)
		}
	}
	return filepath.Clean(path)
}

func isSame(a, b string) bool {
	x, _ := os.Stat(a)
	y, _ := os.Stat(b)
	return os.SameFile(x, y)
}
