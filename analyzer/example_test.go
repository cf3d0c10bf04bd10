package analyzer_test

import (
	"context"
	"fmt"
	"log"

	"github.com/antiframe/antiframe/analyzer"
)

// A function with no caller gets a contract, whose ranges are in bytes.
func ExampleRun() {
	report, err := analyzer.Run(context.Background(), analyzer.Options{Paths: []string{"testdata/clear.c"}})
	if err != nil {
		log.Fatal(err)
	}
	clear := report.Functions[0]
	fmt.Println(clear.Signature, "is", clear.Status)
	for _, r := range clear.Contract.Ranges {
		fmt.Printf("it may %s %s from byte %s up to %s\n", r.Access, r.Base, r.From, r.To)
	}
	// Output:
	// void clear(char *text, size_t length) is safe
	// it may write text from byte 0 up to length
}

// A bug comes with the block, the offset and the input of a run that fails.
func ExampleRun_findings() {
	report, err := analyzer.Run(context.Background(), analyzer.Options{Paths: []string{"../examples/send.c"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range report.Findings {
		fmt.Printf("line %d of %s: %s, %s\n", f.Line, f.Function, f.Severity, f.Kind)
		fmt.Printf("%s has %d bytes, and the access ends at %d\n", f.Access.Block, f.Access.Size, f.Access.Offset+f.Access.Length)
		fmt.Println("first input:", f.Witness.Inputs[0])
	}
	// Output:
	// line 17 of main: bug, out-of-bounds-write
	// `line` has 64 bytes, and the access ends at 65
	// first input: 64
}
