// Solverbench times "antiframe solve" beside z3 and cvc5, and prints a table in
// Markdown. It fails if two of them disagree. From the root of the project:
//
//	go run ./internal/solverbench [-cap 5s] [SET...]
//
// docs/solver-benchmarks.md has the method.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

func main() {
	limit := flag.Duration("cap", 5*time.Second, "time for each query")
	flag.Parse()
	log.SetFlags(0)
	if err := run(*limit, flag.Args()); err != nil {
		log.Fatalf("solverbench: %v", err)
	}
}

func run(limit time.Duration, names []string) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "solverbench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	binary := filepath.Join(folder, "antiframe")
	build := exec.Command("go", "build", "-o", binary, "github.com/antiframe/antiframe/cmd/antiframe")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, out)
	}
	b := bench{folder, limit, []contender{antiframe(binary), z3(), cvc5()}}
	fmt.Println("| Set | Queries | antiframe | z3 | cvc5 | Against the faster |\n|---|--:|--:|--:|--:|--:|")
	for _, s := range chosen {
		if err := b.row(s); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
	}
	return nil
}

func choose(names []string) ([]set, error) {
	all := sets()
	if len(names) == 0 {
		return all, nil
	}
	var chosen []set
	for _, name := range names {
		i := slices.IndexFunc(all, func(s set) bool { return s.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no set called %s", name)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

// row measures one set, and prints its line of the table.
func (b bench) row(s set) error {
	queries, err := encode(s)
	if err != nil {
		return err
	}
	perProcess := 1
	if s.together {
		perProcess = len(queries)
	}
	line := fmt.Sprintf("| %s | %d |", s.name, len(queries))
	costs, agreed := make([]time.Duration, len(b.contenders)), make([]string, len(queries))
	for i, c := range b.contenders {
		var answers []string
		for batch := range slices.Chunk(queries, perProcess) {
			cost, said, err := b.measure(c, batch)
			if err != nil {
				return fmt.Errorf("%s: %w", c.program, err)
			}
			costs[i], answers = costs[i]+cost, append(answers, said...)
		}
		for j, answer := range answers {
			if agreed[j] = cmp.Or(agreed[j], answer); answer != "" && answer != agreed[j] {
				return fmt.Errorf("%s disagrees on %s", c.program, queries[j].text)
			}
		}
		line += fmt.Sprintf(" %.3f s", costs[i].Seconds())
		if missed := unanswered(answers); missed > 0 {
			line += fmt.Sprintf(" (%d unanswered)", missed)
		}
		line += " |"
	}
	fmt.Printf("%s %.1f× |\n", line, slices.Min(costs[1:]).Seconds()/costs[0].Seconds())
	return nil
}
