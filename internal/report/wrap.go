package report

import "strings"

// wrap breaks a long line of a clause where its parts are least nested, and
// indents what follows a break.
func wrap(line string) (parts []string) {
	const width = 87
	pieces := []string{line}
	// A condition is about all of a list, so it does not share a line with just its end.
	if list, condition, ok := strings.Cut(line, "  if "); ok && len(line) > width {
		pieces = []string{list, "if " + condition}
	}
	indent := ""
	for _, piece := range pieces {
		for ; piece != ""; indent = "  " {
			at := breakPoint(piece, width-len(indent))
			parts, piece = append(parts, indent+strings.TrimRight(piece[:at], " ")), piece[at:]
		}
	}
	return parts
}

// breakPoint returns the length of the first part of a wrapped line.
func breakPoint(line string, width int) int {
	best, bestDepth, depth := len(line), 0, 0
	for i := 1; i < len(line) && len(line) > width && (i <= width || best == len(line)); i++ {
		switch line[i-1] {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		case ' ':
			rest := line[i:]
			breaks := depth == 0 && strings.HasSuffix(line[:i], ", ") || strings.HasPrefix(rest, "&& ") || strings.HasPrefix(rest, "|| ") ||
				strings.HasPrefix(rest, "from ") || strings.HasPrefix(rest, "or ")
			if breaks && i > width/4 && (best == len(line) || depth <= bestDepth) {
				best, bestDepth = i, depth
			}
		}
	}
	return best
}
