package diagram

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/antiframe/antiframe/asl"
)

func array(name string, from, to int64) asl.Block {
	return asl.Block{First: name, Last: name + "_end", From: big.NewInt(from), To: big.NewInt(to)}
}

func pointer(at, value int64) asl.Block {
	return asl.Block{First: "p", Last: "p", Stored: "v", From: big.NewInt(at), To: big.NewInt(at), Value: big.NewInt(value)}
}

func TestACountermodelSaysHowItsFirstDifferingCellDiffers(t *testing.T) {
	heap, left := []asl.Run{{From: big.NewInt(2), To: big.NewInt(5), Value: big.NewInt(9)}}, []asl.Block{array("a", 2, 5)}
	for want, right := range map[string][]asl.Block{
		"cell 5 is in A but not in B":                                   {array("b", 2, 4)},
		"cell 1 is in B but not in A":                                   {array("b", 1, 4)},
		"cell 4 is in B twice":                                          {array("c", 4, 4), array("b", 2, 5)},
		"cell 5 holds 9, but B needs 0":                                 {array("b", 2, 4), pointer(5, 0)},
		"B has the right cells, but its pure part is false":             {array("b", 2, 4), pointer(5, 9)},
		"B has array(c, c_end), which ends at 0, before it starts at 1": {array("b", 2, 5), array("c", 1, 0)},
	} {
		if lines := Countermodel(heap, left, [][]asl.Block{right}).Text(100); lines[len(lines)-1] != want {
			t.Errorf("want the note %q under\n%s", want, strings.Join(lines, "\n"))
		}
	}
}

func TestTextKeepsWithinEveryWidthAndLosesNoBlock(t *testing.T) {
	var a, x []asl.Block
	for i := range int64(12) {
		a, x = append(a, array(fmt.Sprint("a", i), 9*i, 9*i+3)), append(x, array(fmt.Sprint("x", i), 9*i+4, 9*i+6))
	}
	long := []asl.Block{array(strings.Repeat("long + ", 30), 1<<60, 1<<61)}
	for width := 40; width <= 200; width++ {
		lines := Biabduction(a, x, slices.Concat(a, x), long).Text(width)
		text := strings.Join(lines, "\n")
		if slices.ContainsFunc(lines, func(line string) bool { return len(line) > width }) {
			t.Fatalf("a line is wider than %d:\n%s", width, text)
		}
		for _, b := range slices.Concat(a, x) {
			if strings.Count(text, " "+b.First+" ") != 2 || strings.Count(text, " "+b.Last+" ") != 2 {
				t.Fatalf("%s is not labelled in both rows:\n%s", b.First, text)
			}
		}
	}
}

func TestAVeryWideFigureShowsThePartAroundItsMark(t *testing.T) {
	var blocks []asl.Block
	for i := range int64(1000) {
		blocks = append(blocks, array(fmt.Sprint("a", i), i, i))
	}
	heap := []asl.Run{{From: big.NewInt(0), To: big.NewInt(999), Value: new(big.Int)}}
	text := strings.Join(Countermodel(heap, blocks, [][]asl.Block{slices.Concat(blocks[:700], blocks[701:])}).Text(100), "\n")
	if !strings.Contains(text, "^^^") || !strings.Contains(text, "only stretches 671 to 730 of 1000 are drawn") {
		t.Error(text)
	}
}

func TestSVGIsWellFormedAndKeepsTextAsText(t *testing.T) {
	figure := Biabduction([]asl.Block{pointer(0, 1)}, []asl.Block{array("x", 1, 2)}, []asl.Block{array("b", 0, 2)}, nil)
	figure.Caption = []string{"a < b & <script>"}
	var document bytes.Buffer
	if err := SVG(&document, []Figure{figure}); err != nil {
		t.Fatal(err)
	}
	var texts []string
	for decoder := xml.NewDecoder(&document); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	for _, want := range []string{"a < b & <script>", "p -> v", "x_end", "1..2"} {
		if !slices.Contains(texts, want) {
			t.Errorf("the document lacks the text %q", want)
		}
	}
}
