package source

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile replaces the file at path with data. Readers, and a later run
// after a kill, see either the old file or the whole new one. A file that
// exists keeps its permissions, and a symbolic link is followed. A device or
// pipe, which cannot be replaced, is written to.
func WriteFile(path string, data []byte) error {
	target, mode := path, fs.FileMode(0o644)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	var err error
	switch info, missing := os.Stat(path); {
	case missing != nil:
		err = replace(target, data, mode)
	case info.IsDir():
		err = ErrFolder
	case info.Mode().IsRegular():
		err = replace(target, data, info.Mode().Perm())
	default:
		err = os.WriteFile(path, data, mode)
	}
	if err != nil {
		return failure(path, err)
	}
	return nil
}

func replace(path string, data []byte, mode fs.FileMode) error {
	temp, err := os.CreateTemp(filepath.Dir(path), ".antiframe-*.tmp")
	if err != nil {
		return err
	}
	_, err = temp.Write(data)
	if err = cmp.Or(err, temp.Chmod(mode), temp.Close()); err == nil {
		err = os.Rename(temp.Name(), path)
	}
	if err != nil {
		os.Remove(temp.Name())
	}
	return err
}
