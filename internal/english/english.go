// Package english holds the grammar that messages share.
package english

import (
	"fmt"
	"strings"
)

// Count returns a number with a regular noun: "1 byte", "2 bytes", "0 accesses".
func Count[N int | int64 | uint64](n N, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "s"):
		noun += "es"
	default:
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
