package infer

import (
	"fmt"
	"os"
	"strings"

	pb "github.com/antiframe/antiframe/internal/presburger"
)

var debugged = os.Getenv("AFDEBUG")

func (a *analysis) debug(format string, args ...any) {
	if debugged != "" && (debugged == a.fn.Name || debugged == "all" && strings.HasPrefix(format, "run")) {
		fmt.Fprintf(os.Stderr, "["+a.fn.Name+"] "+format+"\n", args...)
	}
}

func (a *analysis) audit(footprint []*rangeSet) {
	if debugged != "audit" || a.options.Entry || a.cycle != nil && a.cycle.needs != nil {
		return
	}
	check := func(fs ...pb.Formula) pb.Result {
		s := pb.NewSolver()
		_ = s
		q := a.space.Ask()
		defer q.Close()
		a.space.Unlimit()
		return q.Check(fs...)
	}
	var needs []pb.Formula
	for _, set := range footprint {
		for _, r := range set.ranges {
			for b := set.block; b != nil && b.kind == callersBlock; b = b.parent {
				if r.access != 2 || b != set.block {
					needs = append(needs, pb.Implies(r.segment().Occupied(), pb.Not(b.isNull)))
				}
			}
			needs = append(needs, pb.Implies(r.segment().Occupied(), pb.Le(r.to.Sub(r.from), pb.Const(a.sizes().Hi))))
		}
	}
	parts := map[string]pb.Formula{"requires": pb.And(a.pre.requires...), "limits": pb.And(a.pre.limits...), "ranges": pb.And(needs...)}
	all := pb.And(parts["requires"], parts["limits"], parts["ranges"])
	if check(all) != pb.Sat {
		fmt.Fprintf(os.Stderr, "AUDIT %s unsat\n", a.fn.Name)
	}
	for i, st := range a.journal.statements {
		br := pb.And(st.BranchesSince(a.space.Root())...)
		if check(br, all) == pb.Unsat && check(br) == pb.Sat {
			why := ""
			for k, f := range parts {
				if check(br, f) == pb.Unsat {
					why += k
				}
			}
			b := st.BranchesSince(a.space.Root())
			fmt.Fprintf(os.Stderr, "AUDIT %s inline=%d unroll=%d statement %d %s %.80s\n", a.fn.Name, a.effort.inline, a.effort.unroll, i, why, b[len(b)-1])
		}
	}
}
