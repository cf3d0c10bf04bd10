package libc

import "strings"

// Unlisted returns, for a function such as vsnprintf whose last argument is a
// va_list, the function that takes those arguments directly.
func Unlisted(key string) (string, bool) {
	name, r := find(key)
	if r == nil || r.kind != functionRow || !r.takesFormat() || strings.Contains(r.head(), "...") {
		return "", false
	}
	direct := builtinKey(strings.Replace(name, "v", "", 1))
	return direct, Has(direct)
}
