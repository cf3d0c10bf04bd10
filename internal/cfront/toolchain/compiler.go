package toolchain

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// patience is how long a compiler may take to print its macros.
const patience = 30 * time.Second

// A Profile is what a compiler brings to every file.
type Profile struct {
	Macros  string   // #define lines
	Folders []string // where it looks for system headers
	// Compiler is the one that was asked, if any, and Accepted are the flags that it took.
	Compiler Compiler
	Accepted []string
}

// A Compiler is the path of a program.
type Compiler string

// Find returns the compiler to ask on behalf of a build's, whose name may be
// empty. It fails if there is none for the right machine.
func Find(name, dir string) (c Compiler, found bool, err error) {
	if strings.ContainsRune(name, filepath.Separator) && !filepath.IsAbs(name) {
		name, _ = filepath.Abs(filepath.Join(dir, name))
	}
	// A compilation database may name any program, and only compilers are run.
	if isCompilerName(name) {
		for _, candidate := range []string{name, filepath.Base(name)} {
			if path, err := exec.LookPath(candidate); err == nil {
				return Compiler(path), true, nil
			}
		}
	}
	if _, isCross := architectureOf(filepath.Base(name)); isCross {
		return "", false, nil
	}
	if words := strings.Fields(os.Getenv("CC")); len(words) > 0 {
		chosen := words[max(slices.IndexFunc(words, isCompilerName), 0)]
		path, err := exec.LookPath(chosen)
		if err != nil {
			return "", false, fmt.Errorf("$CC names %s, which cannot be run", chosen)
		}
		return Compiler(path), true, nil
	}
	for _, candidate := range []string{"cc", "gcc", "clang"} {
		if path, err := exec.LookPath(candidate); err == nil {
			return Compiler(path), true, nil
		}
	}
	return "", false, nil
}

// isCompilerName accepts names such as cc, clang-19 and arm-none-eabi-gcc.
func isCompilerName(path string) bool {
	words := strings.Split(strings.TrimSuffix(filepath.Base(path), ".exe"), "-")
	return slices.ContainsFunc(words, func(word string) bool {
		word = strings.TrimRight(word, "0123456789.")
		return word == "cc" || word == "gcc" || word == "clang" || word == "armclang"
	})
}

// Identity changes whenever the compiler's answers may.
func (c Compiler) Identity() string {
	identity := fmt.Sprintf("%q", []string{string(c), os.Getenv("CPATH"), os.Getenv("C_INCLUDE_PATH"), os.Getenv("SDKROOT")})
	if info, err := os.Stat(string(c)); err == nil {
		identity += fmt.Sprint(info.Size(), info.ModTime().UnixNano())
	}
	return identity
}

// Ask has the compiler print its macros, its folders and its answers to the
// common questions. Flags that it rejects are left out.
func (c Compiler) Ask(ctx context.Context, dialect []string) (Profile, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	profile, complaint := c.run(ctx, dialect)
	if complaint == nil {
		return profile, nil
	}
	var accepted []string
	if profile, complaint = c.run(ctx, nil); complaint != nil {
		return Profile{}, fmt.Errorf("%s does not print its macros: %w", c, complaint)
	}
	for _, flag := range dialect {
		if with, complaint := c.run(ctx, append(accepted, flag)); complaint == nil {
			profile, accepted = with, append(accepted, flag)
		}
	}
	return profile, ctx.Err()
}

func (c Compiler) run(ctx context.Context, flags []string) (Profile, error) {
	macros, log, err := c.preprocess(ctx, append(slices.Clip(flags), "-E", "-dM", "-v"), questionnaire())
	if err != nil {
		return Profile{}, err
	}
	if !strings.Contains(macros, "#define __SIZE_TYPE__ ") {
		return Profile{}, errors.New("__SIZE_TYPE__ is not among them")
	}
	profile := Profile{Macros: strings.ReplaceAll(macros, "\r", ""), Compiler: c, Accepted: flags}
	_, list, _ := strings.Cut(log, "#include <...> search starts here:")
	list, _, _ = strings.Cut(list, "End of search list.")
	for line := range strings.Lines(strings.TrimSpace(list)) {
		if line = strings.TrimSpace(line); !strings.HasSuffix(line, "(framework directory)") {
			profile.Folders = append(profile.Folders, Join("", line))
		}
	}
	return profile, nil
}

// preprocess runs the compiler on some text, and returns what it prints.
func (c Compiler) preprocess(ctx context.Context, flags []string, text string) (output, log string, err error) {
	var stdout, stderr strings.Builder
	command := exec.CommandContext(ctx, string(c), append(flags, "-x", "c", "-")...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(text), &stdout, &stderr
	command.Env, command.WaitDelay = append(os.Environ(), "LC_ALL=C"), 100*time.Millisecond
	err = command.Run()
	return stdout.String(), stderr.String(), err
}
