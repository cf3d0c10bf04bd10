package cache

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"io"
	"os"
	"regexp"
	"sync"
)

// A Key is a hash of content.
type Key [16]byte

// MarshalText spells the key in hexadecimal.
func (k Key) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, k[:]), nil }

// UnmarshalText reads what MarshalText wrote.
func (k *Key) UnmarshalText(text []byte) error {
	decoded, err := hex.AppendDecode(nil, text)
	copy(k[:], decoded)
	return err
}

// Hash returns the key of a sequence of strings.
func Hash(parts ...string) Key {
	hash := sha256.New()
	var length [8]byte
	for _, part := range parts {
		binary.LittleEndian.PutUint64(length[:], uint64(len(part)))
		hash.Write(length[:])
		io.WriteString(hash, part)
	}
	return Key(hash.Sum(nil))
}

// programIdentity changes whenever the running program's code does. The Go
// linker puts a hash of the program near its start, which saves reading it all.
var programIdentity = sync.OnceValues(func() (Key, error) {
	// The link in /proc still leads to this program after its file is replaced.
	file, err := os.Open("/proc/self/exe")
	if err != nil {
		path, _ := os.Executable()
		if file, err = os.Open(path); err != nil {
			return Key{}, err
		}
	}
	defer file.Close()
	start, err := io.ReadAll(io.LimitReader(file, 32<<10))
	if id := regexp.MustCompile(`[\w-]{20}(/[\w-]{20}){3}`).Find(start); id != nil || err != nil {
		return Hash(string(id)), err
	}
	rest, err := io.ReadAll(file)
	return Hash(string(start), string(rest)), err
})
