package infer

import (
	"fmt"
	"os"
	"strings"
)

var debugged = os.Getenv("AFDEBUG")

func (a *analysis) debug(format string, args ...any) {
	if debugged != "" && (debugged == a.fn.Name || debugged == "all" && strings.HasPrefix(format, "run")) {
		fmt.Fprintf(os.Stderr, "["+a.fn.Name+"] "+format+"\n", args...)
	}
}
