// Package toolchain works out what a build's compiler would see: its predefined
// macros, its header folders and the machine that it compiles for.
//
// [ParseFlags] picks out the flags that bear on those. [Compiler.Ask] has the
// compiler print its macros and folders, and [Builtin] stands in when there is
// none. The machine always follows from the macros.
package toolchain

import (
	"slices"
	"strconv"
	"strings"
)

// Flags are the compiler flags that change what a file means.
type Flags struct {
	// Directives are the #define and #undef lines for -D and -U.
	Directives string
	// Forced are the headers named by -include and -imacros, as written.
	Forced []string
	// The folders of -iquote, -I, -isystem and -idirafter.
	Quote, Include, System, After []string
	// Dialect are the flags that a compiler is shown when it is asked for its
	// macros. None of them makes it run or write anything.
	Dialect []string
}

// withValue are the flags whose value may be the next argument. Longer names
// come before their prefixes.
var withValue = []string{
	"-D", "-U", "-I", "-iquote", "-isystem", "-idirafter", "-include-pch", "-include", "-imacros", "-isysroot", "--sysroot",
	"-target", "--target", "-arch", "-mllvm", "-Xlinker", "-Xassembler", "-MF", "-MT", "-MQ", "-o", "-x",
}

var dialectSwitches = []string{
	"-ansi", "-pthread", "-nostdinc", "-nostdlibinc", "-undef", "-EB", "-EL", "-ffreestanding", "-fhosted", "-fno-asm",
	"-funsigned-char", "-fno-unsigned-char", "-fsigned-char", "-fno-signed-char",
	"-fshort-enums", "-fno-short-enums", "-fshort-wchar", "-fno-short-wchar", "-fgnu89-inline", "-fopenmp",
	"-fasm", "-trigraphs", "-fms-extensions", "-fno-ms-extensions", "-fplan9-extensions",
	"-funsigned-bitfields", "-fno-unsigned-bitfields", "-fsigned-bitfields", "-fno-signed-bitfields",
	"-fsingle-precision-constant", "-fno-single-precision-constant",
}

// ParseFlags reads a compiler's arguments. Relative folders start from dir.
func ParseFlags(args []string, dir string) Flags {
	var f Flags
	for args = passedOn(args); len(args) > 0; args = args[1:] {
		flag := args[0]
		i := slices.IndexFunc(withValue, func(name string) bool { return strings.HasPrefix(flag, name) })
		switch {
		case i >= 0 && flag == withValue[i] && len(args) > 1:
			args = args[1:]
			f.set(flag, args[0], dir)
		case i >= 0:
			value := flag[len(withValue[i]):]
			if strings.HasPrefix(flag, "--") {
				value = strings.TrimPrefix(value, "=")
			}
			f.set(withValue[i], value, dir)
		case slices.Contains(dialectSwitches, flag), strings.HasPrefix(flag, "-std="), strings.HasPrefix(flag, "-fpack-struct"),
			strings.HasPrefix(flag, "-m") && !strings.Contains(flag, "/") && !strings.HasPrefix(flag, "-module"):
			f.Dialect = append(f.Dialect, flag)
		case strings.HasPrefix(flag, "--std="):
			f.Dialect = append(f.Dialect, flag[1:])
		}
	}
	return f
}

// passedOn unwraps the flags that are meant for the preprocessor.
func passedOn(args []string) (plain []string) {
	for _, arg := range args {
		if list, ok := strings.CutPrefix(arg, "-Wp,"); ok {
			plain = append(plain, strings.Split(list, ",")...)
		} else if arg != "-Xpreprocessor" && arg != "-Xclang" {
			plain = append(plain, arg)
		}
	}
	return plain
}

func (f *Flags) set(flag, value, dir string) {
	if value == "" {
		return
	}
	path := Join(dir, value)
	switch value = strings.ReplaceAll(value, "\n", " "); flag {
	case "-D":
		name, body, hasBody := strings.Cut(value, "=")
		if !hasBody {
			body = "1"
		}
		f.Directives += "#define " + name + " " + body + "\n"
	case "-U":
		f.Directives += "#undef " + value + "\n"
	case "-include", "-imacros":
		f.Forced = append(f.Forced, value)
	case "-iquote":
		f.Quote = append(f.Quote, path)
	case "-I":
		f.Include = append(f.Include, path)
	case "-isystem":
		f.System = append(f.System, path)
	case "-idirafter":
		f.After = append(f.After, path)
	case "-isysroot", "--sysroot":
		f.Dialect = append(f.Dialect, "--sysroot="+path)
	case "-target", "--target":
		f.Dialect = append(f.Dialect, "--target="+value)
	}
}

// Value returns the rest of the last dialect flag that starts with prefix.
func (f Flags) Value(prefix string) (value string, ok bool) {
	for _, flag := range slices.Backward(f.Dialect) {
		if value, ok = strings.CutPrefix(flag, prefix); ok {
			return value, true
		}
	}
	return "", false
}

// choice returns whether the last of the flags that are given is one of yes, or else otherwise.
func (f Flags) choice(otherwise bool, yes, no string) bool {
	for _, flag := range slices.Backward(f.Dialect) {
		if isYes := slices.Contains(strings.Fields(yes), flag); isYes || slices.Contains(strings.Fields(no), flag) {
			return isYes
		}
	}
	return otherwise
}

// pack returns the alignment that -fpack-struct=N asks for, or 0.
func (f Flags) pack() int64 {
	value, _ := f.Value("-fpack-struct=")
	if n, err := strconv.ParseUint(value, 10, 8); err == nil {
		return int64(n)
	}
	return 0
}
