package main

import (
	"strings"

	"github.com/antiframe/antiframe/asl"
	"github.com/antiframe/antiframe/internal/reduction"
	"github.com/antiframe/antiframe/internal/workload"
)

// A set is one line of the table.
type set struct {
	name     string
	together bool // its queries are small, and share a process
	write    func() ([]string, error)
}

func sets() []set {
	return []set{
		{"small", true, func() ([]string, error) { return random(false), nil }},
		{"quantified", true, func() ([]string, error) { return random(true), nil }},
		{"verifier", false, func() ([]string, error) { return cases(workload.Verifier, 2, 4, 8), nil }},
		{"wide", false, func() ([]string, error) { return cases(workload.Wide, 10, 30, 60), nil }},
		{"partition", false, partitions},
		{"colouring", false, colourings},
	}
}

func random(quantified bool) (texts []string) {
	for text := range workload.Random(1, 3000) {
		if strings.Contains(text, "exists") == quantified {
			texts = append(texts, text)
		}
	}
	return texts
}

func cases(family func(int) []workload.Case, sizes ...int) (texts []string) {
	for _, size := range sizes {
		for _, c := range family(size) {
			texts = append(texts, c.Query)
		}
	}
	return texts
}

// instances returns a query for each size from least to most, with two seeds for each.
func instances(kind string, least, most int, build func(seed uint64, size int) (reduction.Instance, error)) (texts []string, _ error) {
	for i := 2 * least; i <= 2*most+1; i++ {
		problem, err := build(uint64(i), i/2)
		if err != nil {
			return nil, err
		}
		text, err := problem.Query(kind, "generated")
		if err != nil {
			return nil, err
		}
		texts = append(texts, text)
	}
	return texts, nil
}

func partitions() ([]string, error) {
	return instances("sat", 2, 6, func(seed uint64, groups int) (reduction.Instance, error) {
		return reduction.RandomPartition(seed, groups, 100)
	})
}

func colourings() ([]string, error) {
	return instances("entail", 2, 6, func(seed uint64, leaves int) (reduction.Instance, error) {
		return reduction.RandomGraph(seed, 2*leaves+2, leaves)
	})
}

// A query is written both ways.
type query struct {
	text       string
	commands   string // its SMT-LIB declarations and assertions
	quantified bool
}

// encode returns those queries of a set that the paper has an encoding for.
func encode(s set) (queries []query, _ error) {
	texts, err := s.write()
	if err != nil {
		return nil, err
	}
	for _, text := range texts {
		for q, err := range asl.Parse(s.name, strings.NewReader(text)) {
			if err != nil {
				return nil, err
			}
			if script, err := q.SMTLIB(); err == nil {
				logic, rest, _ := strings.Cut(script, "\n")
				queries = append(queries, query{text, strings.TrimSuffix(rest, "(check-sat)\n"), logic == "(set-logic LIA)"})
			}
		}
	}
	return queries, nil
}
