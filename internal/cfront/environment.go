package cfront

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antiframe/antiframe/internal/cfront/ctype"
	"github.com/antiframe/antiframe/internal/cfront/lower"
	"github.com/antiframe/antiframe/internal/cfront/prepare"
	"github.com/antiframe/antiframe/internal/cfront/toolchain"
)

// prelude gives the parser the keywords and operators that it lacks. It follows
// the command line, so that the C library's own inline checks stay out of sight
// and its functions keep their models.
const prelude = `
extern int __predefined_declarator;
#undef _FORTIFY_SOURCE
#define __NO_CTYPE 1
#define __extension__
#define __auto_type auto
#define __const__ const
#define _Nullable
#define _Nonnull
#define _Null_unspecified
#define __float80 long double
#define __FUNCTION__ __func__
#define __PRETTY_FUNCTION__ __func__
#define __TIMESTAMP__ "Thu Jan  1 00:00:00 1970"
#define __BASE_FILE__ __FILE__
#define __FILE_NAME__ __FILE__
#define __has_attribute(name) 1
#define _Static_assert(condition, ...) _Static_assert(condition, "")
#define __typeof_unqual__(x) __typeof__(((void)0, *(__typeof__(x) *)0))
`

// fixedClock makes a unit the same on every run.
const fixedClock = `
#define __DATE__ "Jan  1 1970"
#define __TIME__ "00:00:00"
`

const preludeC23 = `
#define true ((_Bool)+1)
#define false ((_Bool)+0)
#define nullptr ((void *)0)
#define constexpr const
#define static_assert _Static_assert
#define typeof_unqual __typeof_unqual__
`

// An environment is all that a file's meaning depends on, besides files.
type environment struct {
	macros   string // the compiler's
	commands string // directives for the command line
	prelude  string
	forced   []string // headers to include first
	dialect  []string
	machine  ctype.Machine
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
		if local, err := filepath.Abs(filepath.Join(command.Dir, name)); err == nil && !filepath.IsAbs(name) && exists(local) {
			name = local
		}
		env.forced = append(env.forced, name)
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
	profile, ok := f.storedProfile(key)
	if !ok {
		if profile, err = compiler.Ask(ctx, flags.Dialect); err != nil {
			return profile, err
		}
		f.storeProfile(key, profile)
	}
	if !profile.Serves(flags) {
		return toolchain.Builtin("", flags), nil
	}
	return profile, nil
}

func newEnvironment(profile toolchain.Profile, flags toolchain.Flags) *environment {
	env := &environment{
		macros: profile.Macros + fixedClock, commands: flags.Directives, prelude: prelude + lower.Prelude + prepare.Prelude(),
		dialect: flags.Dialect, machine: profile.Machine(flags),
		quote: flags.Quote, system: slices.Concat(flags.System, profile.Folders, flags.After),
	}
	if profile.IsC23() {
		env.prelude += preludeC23
	}
	// As for gcc, a system folder keeps its place even if -I names it too.
	for _, folder := range flags.Include {
		if !slices.Contains(env.system, folder) && !slices.Contains(env.user, folder) {
			env.user = append(env.user, folder)
		}
	}
	return env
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
