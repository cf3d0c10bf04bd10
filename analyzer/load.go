package analyzer

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/antiframe/antiframe/internal/cache"
	"github.com/antiframe/antiframe/internal/cfront"
	"github.com/antiframe/antiframe/internal/compdb"
	"github.com/antiframe/antiframe/internal/ir"
	"github.com/antiframe/antiframe/internal/schedule"
)

// load reads everything that the options name, and makes the program.
func (r *run) load(ctx context.Context) error {
	project, err := findProject(r.options)
	if err != nil {
		return err
	}
	if err := project.AddFlags(r.options.Flags); err != nil {
		return err
	}
	contracts, err := readContracts(r.options.Contracts)
	if err != nil {
		return err
	}
	r.report.Skipped = project.Skipped
	for _, fault := range project.Errors {
		r.fail(Problem{File: fault.Path, Message: fault.Err.Error()})
	}
	units := r.compile(ctx, project.Commands)
	if err := ctx.Err(); err != nil {
		return err
	}
	r.program = newProgram(units)
	r.supply(contracts)
	r.chooseSubjects()
	return nil
}

func (r *run) fail(problem Problem) {
	if !slices.Contains(r.report.Errors, problem) { // a bad header fails every file that includes it
		r.report.Errors = append(r.report.Errors, problem)
	}
}

func findProject(options Options) (*compdb.Project, error) {
	database := options.Database
	if database == "" && len(options.Paths) > 0 {
		return compdb.FromPaths(options.Paths), nil
	}
	if database == "" {
		if database = compdb.Find(); database == "" {
			return nil, errors.New("no C file is named, and there is no " + compdb.FileName + " in . or build/")
		}
	}
	project, err := compdb.Load(database)
	if err != nil {
		return nil, err
	}
	if len(options.Paths) > 0 {
		project.Select(options.Paths)
	}
	if len(project.Commands) == 0 && len(project.Errors) == 0 {
		return nil, fmt.Errorf("%s: the compilation database lists no C file", database)
	}
	return project, nil
}

// compile returns the units of the commands that succeed, in their order.
func (r *run) compile(ctx context.Context, commands []compdb.Command) []*ir.Unit {
	var store cfront.Store
	if r.cache != nil {
		store = unitStore{r.cache}
	}
	frontend := cfront.New(store)
	units, errs := make([]*ir.Unit, len(commands)), make([]error, len(commands))
	r.meter.update(func(p *Progress) { p.Files = len(commands) })
	schedule.Each(ctx, r.options.Jobs, len(commands), func(i int) {
		c := commands[i]
		units[i], errs[i] = frontend.CompileFile(ctx, c.File, cfront.Command{Compiler: c.Compiler, Flags: c.Flags, Dir: c.Directory})
		r.meter.update(func(p *Progress) { p.FilesDone++ })
	})
	for i, err := range errs {
		if err != nil {
			r.fail(compileProblem(commands[i].File, err))
		}
	}
	return slices.DeleteFunc(units, func(unit *ir.Unit) bool { return unit == nil })
}

func compileProblem(file string, err error) Problem {
	fault, ok := errors.AsType[*cfront.Error](err)
	if !ok {
		return Problem{File: file, Message: err.Error()}
	}
	problem := Problem{compdb.Shorten(fault.Pos.File), fault.Pos.Line, fault.Pos.Column, fault.Message}
	if problem.File != file {
		problem.Message += fmt.Sprintf(" (so %s is not analysed)", file)
	}
	return problem
}

// A unitStore lends the cache to the front end.
type unitStore struct{ cache *cache.Cache }

func (s unitStore) Get(key string) ([]byte, bool) {
	data := s.cache.Get(cache.Hash("front end", key))
	return data, data != nil
}

func (s unitStore) Put(key string, data []byte) {
	s.cache.Put(cache.Hash("front end", key), slices.Clip(data))
}

// chooseSubjects decides which functions are reported, and which are entries.
func (r *run) chooseSubjects() {
	defined := map[string]bool{}
	for _, name := range r.options.Entries {
		defined[name] = false
	}
	excluded := map[string]bool{}
	for _, file := range r.program.files {
		excluded[file] = r.exclude.Match(file)
	}
	for _, s := range r.program.subjects {
		_, named := defined[s.Name]
		if named {
			defined[s.Name] = true
		}
		s.reported = !s.System && !excluded[r.program.path(s.Pos.File)]
		s.entry = s.reported && (named || s.Name == "main" && !s.Static)
	}
	for _, name := range r.options.Entries {
		if !defined[name] {
			r.fail(Problem{Message: fmt.Sprintf("the entry %s is not defined in any file that was read", name)})
		}
	}
}
