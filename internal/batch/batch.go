// Package batch answers a stream of .asl queries, and prints the answers in the
// order of the queries.
//
// Workers with a solver each take turns to read a query (workers.go), and
// answer it (answer.go). What a worker has to print it hands to its query's turn
// (turn.go), which prints at once if all earlier queries are done and keeps it
// until then otherwise. So a long list of solutions streams, whatever the number
// of workers. Each format is one file.
package batch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"time"

	"github.com/antiframe/antiframe/asl"
)

// Options say how to answer and how to print.
type Options struct {
	Solver  asl.Options
	Format  string        // text, json, svg or smt2
	Timeout time.Duration // for each query; 0 is none
	Jobs    int           // at least 1
	All     bool          // list every solution
	Limit   int           // but no more than this; 0 is no limit
	Explain bool          // draw in the text format
	Width   int           // of the terminal

	// Complain reports bad input. It is called in turn with the answers.
	Complain func(error)
}

// An Outcome says what went wrong with any of the queries.
type Outcome struct {
	BadInput, Unknown bool
}

// A format prints answers. Calls come one at a time, in the order of the output:
// for each query, verdict, then solution for each solution, then end.
type format interface {
	verdict(a *answer)
	solution(a *answer, number int, s solution)
	end(a *answer, e ending)
	close() error
}

func newFormat(options Options, w io.Writer) (format, error) {
	if options.Explain && options.Format != "text" && options.Format != "svg" {
		return nil, fmt.Errorf("--explain draws in the text format, not in %s", options.Format)
	}
	switch options.Format {
	case "text":
		return textFormat{w, options}, nil
	case "json":
		return jsonFormat{w, options}, nil
	case "svg":
		return &svgFormat{w: w, options: options}, nil
	case "smt2":
		return &smt2Format{w: w, complain: options.Complain}, nil
	}
	return nil, fmt.Errorf("unknown format %q: choose text, json, svg or smt2", options.Format)
}

// A batch is one run.
type batch struct {
	Options
	out     *output
	format  format
	outcome Outcome // changed only by printing jobs
}

// Run answers the queries, and complains of the errors among them. Its own
// error is for bad options, a solver that cannot start, or output that fails.
func Run(ctx context.Context, queries iter.Seq2[asl.Query, error], w io.Writer, options Options) (Outcome, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	b := &batch{Options: options, out: newOutput(w, stop)}
	b.Complain = func(err error) {
		b.out.flush()
		options.Complain(err)
	}
	var err error
	if b.format, err = newFormat(b.Options, b.out.buffer); err != nil {
		return Outcome{}, err
	}
	if err := perform(ctx, b.jobs(ctx, queries), options); err != nil {
		return Outcome{}, errors.Join(err, b.out.close(nil))
	}
	err = b.out.close(b.format.close)
	return b.outcome, err
}

// jobs gives each query its turn. An error needs no worker, and is dealt with here.
func (b *batch) jobs(ctx context.Context, queries iter.Seq2[asl.Query, error]) iter.Seq[task] {
	return func(yield func(task) bool) {
		for q, bad := range queries {
			if ctx.Err() != nil {
				return
			}
			t := b.out.nextTurn()
			if bad != nil {
				t.finish(func() { b.outcome.BadInput = true; b.Complain(bad) })
			} else if !yield(&job{batch: b, query: q, turn: t}) {
				return
			}
		}
	}
}
