package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

type bench struct {
	folder     string
	limit      time.Duration
	contenders []contender // antiframe first
}

// A contender is a program, and how to ask it.
type contender struct {
	program string
	file    string
	ask     func(batch []query, limit time.Duration) (input string, flags []string)
}

func antiframe(binary string) contender {
	return contender{binary, "queries.asl", func(batch []query, limit time.Duration) (string, []string) {
		var input strings.Builder
		for _, q := range batch {
			fmt.Fprintln(&input, q.text)
		}
		return input.String(), []string{"solve", "--format", "json", "--jobs", "1", "--timeout", limit.String()}
	}}
}

func z3() contender {
	return contender{"z3", "queries.smt2", func(batch []query, limit time.Duration) (string, []string) {
		return script(batch, "(check-sat-using (then simplify qsat))"), []string{fmt.Sprint("-t:", limit.Milliseconds())}
	}}
}

func cvc5() contender {
	return contender{"cvc5", "queries.smt2", func(batch []query, limit time.Duration) (string, []string) {
		flags := []string{fmt.Sprint("--tlimit-per=", limit.Milliseconds())}
		if len(batch) > 1 {
			flags = append(flags, "--incremental")
		}
		return script(batch, "(check-sat)"), flags
	}}
}

// script joins the queries, with the given command to check those that have quantifiers.
func script(batch []query, checkQuantified string) string {
	logic, frame := "QF_LIA", "%s%s\n"
	if slices.ContainsFunc(batch, func(q query) bool { return q.quantified }) {
		logic = "LIA"
	}
	if len(batch) > 1 {
		frame = "(push 1)%s%s(pop 1)\n"
	}
	var text strings.Builder
	fmt.Fprintf(&text, "(set-logic %s)\n", logic)
	for _, q := range batch {
		check := "(check-sat)"
		if q.quantified {
			check = checkQuantified
		}
		fmt.Fprintf(&text, frame, q.commands, check)
	}
	return text.String()
}

// measure returns the least processor time of up to three runs, and for each
// query "sat" or "unsat" as for its encoding, or "". An unanswered query costs the limit.
func (b bench) measure(c contender, batch []query) (least time.Duration, answers []string, _ error) {
	input, flags := c.ask(batch, b.limit)
	path := filepath.Join(b.folder, c.file)
	if err := os.WriteFile(path, []byte(input), 0o600); err != nil {
		return 0, nil, err
	}
	var spent time.Duration
	for run := 0; run < 3 && spent < time.Second; run++ {
		ctx, cancel := context.WithTimeout(context.Background(), time.Duration(len(batch)+1)*b.limit)
		cmd := exec.CommandContext(ctx, c.program, append(flags, path)...)
		out, err := cmd.Output()
		if cancel(); cmd.ProcessState == nil {
			return 0, nil, err
		}
		said := readAnswers(string(out), len(batch))
		cost := max(cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime(), time.Duration(unanswered(said))*b.limit)
		if spent += cost; run == 0 || cost < least {
			least, answers = cost, said
		}
	}
	return least, answers, nil
}

var verdict = regexp.MustCompile(`(?m)^(sat|unsat|unknown|\(error.*)$|"result":"([a-z-]+)"`)

func readAnswers(output string, queries int) []string {
	answers := make([]string, queries)
	for i, match := range verdict.FindAllStringSubmatch(output, queries) {
		switch match[1] + match[2] {
		case "sat", "invalid", "solved":
			answers[i] = "sat"
		case "unsat", "valid", "no-solution":
			answers[i] = "unsat"
		}
	}
	return answers
}

func unanswered(answers []string) (count int) {
	for _, answer := range answers {
		if answer == "" {
			count++
		}
	}
	return count
}
