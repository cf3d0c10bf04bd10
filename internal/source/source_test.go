package source

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryWayOfSavingReadsTheSame(t *testing.T) {
	const text = "# café\nsat q { emp }\n"
	encodings := []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.ISO8859_1,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}
	for _, e := range encodings {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			saved, err := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", end)))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Decode(saved); got != text || err != nil {
				t.Errorf("%v with %q: got %q, %v", e, end, got, err)
			}
		}
	}
}

func TestUnreadableFilesAreNamedWithTheCause(t *testing.T) {
	dir := t.TempDir()
	binary, large := filepath.Join(dir, "binary"), filepath.Join(dir, "large")
	err := errors.Join(WriteFile(binary, []byte("\x7fELF\x02\x01\x01\x00\x00\x00")), WriteFile(large, nil), os.Truncate(large, MaxSize+1))
	if err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]error{dir: ErrFolder, binary: ErrBinary, large: ErrTooLarge, large + "r": fs.ErrNotExist} {
		if _, err := ReadFile(path); !errors.Is(err, want) || !strings.HasPrefix(err.Error(), path+": ") {
			t.Errorf("%s: got %v, want %v", path, err, want)
		}
	}
}

func TestWritingReplacesTheFileAndLeavesNothingElse(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "report")
	if err := errors.Join(os.WriteFile(path, []byte("a longer old text"), 0o600), WriteFile(path, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	text, _ := ReadFile(path)
	entries, _ := os.ReadDir(dir)
	info, _ := os.Stat(path)
	if text != "new" || len(entries) != 1 || info.Mode().Perm() != 0o600 {
		t.Errorf("got %q with mode %v among %d files", text, info.Mode(), len(entries))
	}
	if err := WriteFile(filepath.Join(dir, "absent", "report"), nil); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("writing into a missing folder: %v", err)
	}
}
