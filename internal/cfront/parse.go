package cfront

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"github.com/antiframe/antiframe/internal/cfront/prepare"
	"github.com/antiframe/antiframe/internal/cfront/toolchain"
	"github.com/antiframe/antiframe/internal/ir"
)

// The expansion of macros may take so many steps, and so many more for each
// byte of the user's files and of system headers.
const (
	baseExpansion          = 2_000_000
	expansionPerByte       = 50
	expansionPerSystemByte = 4
)

// The names of the text that surrounds a file. The parser lets only the first define the standard's own macros.
var ownSources = []string{"<predefined>", "<command line>", "<prelude>", "<-include>", "<end of file>"}

// ending is parsed after the file. It stops the parser where that would wait for ever at the end of its input.
const ending = `_Static_assert(1, "");`

// A stop is a panic that ends a run of the parser, which has no other way to be stopped.
type stop struct{ err error }

var errExplosive = errors.New("macros must be expanded and measured before parsing")

// parse parses the unit. Most units need one run of the parser; another follows
// if the first finds more text than its limit allowed for, or explosive macros.
func (r *reader) parse() (ast *cc.AST, err error) {
	r.trusting = true
	for limit := r.expansionLimit(); ; {
		if !r.trusting {
			err = r.run(limit, r.measure)
		}
		if r.trusting || err == nil {
			err = r.run(limit, func(config *cc.Config, sources []cc.Source) (err error) {
				ast, err = cc.Parse(config, sources)
				return err
			})
		}
		switch refused, _ := err.(*Error); {
		case err == errExplosive:
			r.trusting = false
		case refused != nil && refused.Message == prepare.TooMuchExpansion && r.expansionLimit() > limit+limit/4:
			limit = r.expansionLimit()
		case err != nil:
			return nil, err
		default:
			return ast, nil
		}
	}
}

// expansionLimit returns the limit for the files that have been read so far.
func (r *reader) expansionLimit() int {
	limit := baseExpansion
	for _, f := range r.read {
		if f.System {
			limit += expansionPerSystemByte * len(r.Text(f.Path))
		} else {
			limit += expansionPerByte * len(r.Text(f.Path))
		}
	}
	return limit
}

// measure preprocesses the unit, and checks the nesting of the result.
func (r *reader) measure(config *cc.Config, sources []cc.Source) error {
	var expanded strings.Builder
	if err := cc.Preprocess(config, sources, &expanded); err != nil {
		return err
	}
	if refusal := prepare.Nesting(expanded.String()); refusal != nil {
		panic(stop{&Error{Pos: ir.Pos{File: r.path}, Message: "once macros are expanded, " + refusal.Message}})
	}
	return nil
}

func (r *reader) run(limit int, work func(*cc.Config, []cc.Source) error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stop:
			err = cause.err
		default:
			err = &Error{Pos: ir.Pos{File: r.path}, Message: "the C parser cannot read this file: " + firstLine(fmt.Sprint(cause))}
		}
	}()
	r.includes = includes{once: map[string]bool{}}
	if err = work(r.config(limit), r.sources()); err != nil {
		return r.explain(err)
	}
	return nil
}

func (r *reader) config(limit int) *cc.Config {
	env := r.env
	angled := slices.Concat(env.user, env.system, []string{"/" + toolchain.BuiltinFolder}) // for prepare.ToRoot
	config := &cc.Config{
		ABI: &cc.ABI{SignedChar: !env.machine.UnsignedChar}, Predefined: env.macros,
		FS: r, FSOnly: true, SourceCache: &r.frontend.scanned,
		IncludePaths: slices.Concat([]string{""}, env.quote, angled), SysIncludePaths: angled,
		PragmaHandler: r.pragma, ExpansionLimit: limit,
	}
	// It fails only for a -std without a value, and then the default stands.
	_ = config.ApplyOptions(env.dialect...)
	return config
}

func (r *reader) sources() []cc.Source {
	var forced string
	for _, name := range r.env.forced {
		forced += `#include "` + name + "\"\n"
	}
	prepared := func(text string) string {
		file, _ := prepare.Text("", text)
		return file.Text
	}
	var sources []cc.Source
	for i, text := range []string{r.env.macros, prepared(r.env.commands), r.env.prelude, prepared(forced), ending} {
		sources = append(sources, cc.Source{Name: ownSources[i], Value: text + "\n"})
	}
	main, _ := r.Open(r.path)
	return slices.Insert(sources, len(sources)-1, cc.Source{Name: r.path, Value: main})
}
