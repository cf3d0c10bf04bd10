package cfront

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/lex"
	"github.com/antiframe/antiframe/internal/cfront/preprocess"
	"github.com/antiframe/antiframe/internal/cfront/toolchain"
)

// ownDirectives follow those of the command line. They keep the C library's own
// inline checks out of sight, so that its functions keep their models, and make
// a unit the same on every run.
const ownDirectives = `
#undef _FORTIFY_SOURCE
#define __NO_CTYPE 1
#define __DATE__ "Jan  1 1970"
#define __TIME__ "00:00:00"
#define __TIMESTAMP__ "Thu Jan  1 00:00:00 1970"
`

// An environment is all that a file's meaning depends on, besides files.
type environment struct {
	profile   toolchain.Profile
	compiler  string // its identity, if there is one
	commands  string // directives for the command line
	operators []string
	dialect   lex.Dialect
	machine   ctype.Machine
	// The folders for #include "...", then for both forms, then for system headers.
	quote, user, system []string
}

func (f *Frontend) environment(ctx context.Context, path string, command Command) (*environment, error) {
	flags := toolchain.ParseFlags(command.Flags, command.Dir)
	profile, err := f.profiles.get(fmt.Sprintf("%q %q %q", command.Compiler, relativeTo(command), flags.Dialect), func() (toolchain.Profile, error) {
		return f.profile(ctx, command, flags)
	})
	if err != nil {
		return nil, err
	}
	env := newEnvironment(profile, flags)
	for _, name := range flags.Forced {
		if local, err := filepath.Abs(toolchain.Join(command.Dir, name)); err == nil && exists(local) {
			name = local
		}
		env.commands += `#include "` + name + "\"\n"
	}
	if !filepath.IsAbs(path) {
		shortenPaths(env.quote)
		shortenPaths(env.user)
	}
	return env, nil
}

// relativeTo returns the folder that the compiler's name depends on, if any.
func relativeTo(command Command) string {
	if filepath.IsAbs(command.Compiler) || filepath.Base(command.Compiler) == command.Compiler {
		return ""
	}
	return command.Dir
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// shortenPaths makes relative the folders within the working one, so that a
// header has one name however it is reached.
func shortenPaths(folders []string) {
	working, _ := os.Getwd()
	for i, folder := range folders {
		if short, err := filepath.Rel(working, folder); err == nil && filepath.IsLocal(short) {
			folders[i] = short
		}
	}
}

func (f *Frontend) profile(ctx context.Context, command Command, flags toolchain.Flags) (toolchain.Profile, error) {
	compiler, found, err := toolchain.Find(command.Compiler, command.Dir)
	if err != nil || !found {
		return toolchain.Builtin(filepath.Base(command.Compiler), flags), err
	}
	key := hashOf("profile", compiler.Identity(), flags.Dialect)
	profile, err := stored(f.store, key, func() (toolchain.Profile, error) { return compiler.Ask(ctx, flags.Dialect) })
	if err == nil && !profile.Serves(flags) {
		return toolchain.Builtin("", flags), nil
	}
	return profile, err
}

func newEnvironment(profile toolchain.Profile, flags toolchain.Flags) *environment {
	env := &environment{
		profile: profile, commands: flags.Directives + ownDirectives,
		operators: profile.Operators(), dialect: profile.Dialect(flags), machine: profile.Machine(flags),
		quote: flags.Quote, system: slices.Concat(flags.System, profile.Folders, flags.After),
	}
	if profile.Compiler != "" {
		env.compiler = profile.Compiler.Identity()
	}
	// As for gcc, a system folder keeps its place even if -I names it too.
	for _, folder := range flags.Include {
		if !slices.Contains(env.system, folder) && !slices.Contains(env.user, folder) {
			env.user = append(env.user, folder)
		}
	}
	return env
}

func (env *environment) preprocessing() preprocess.Options {
	return preprocess.Options{
		Folders: slices.Concat(env.quote, env.user, env.system), Quoted: len(env.quote),
		Operators: env.operators, Machine: env.machine, Dialect: env.dialect,
	}
}

// withEmbeddedHeaders returns env with our own headers before the system's.
func (env environment) withEmbeddedHeaders() *environment {
	env.system = slices.Insert(slices.Clone(env.system), 0, toolchain.BuiltinFolder)
	return &env
}

// isSystem reports whether the closest header folder around path is a system one.
func (env *environment) isSystem(path string) bool {
	closest := func(folders []string) (length int) {
		for _, folder := range folders {
			if strings.HasPrefix(path, folder+string(filepath.Separator)) {
				length = max(length, len(folder))
			}
		}
		return length
	}
	return closest(env.system) > max(closest(env.user), closest(env.quote))
}
