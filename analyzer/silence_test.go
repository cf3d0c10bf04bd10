package analyzer

import (
	"slices"
	"testing"
)

func functionsOf(findings []Finding) (names []string) {
	for _, f := range findings {
		names = append(names, f.Function)
	}
	return names
}

func TestACommentAlsoSilencesTheCallersThatOnlyRepeatIt(t *testing.T) {
	files{"a.c": `
void known(char *p) { __asm__("nop"); } // antiframe:ignore unsupported it is a nop
void other(char *p) { __asm__("nop"); }
void above(char *p) { known(p); }
void both(char *p) { above(p); other(p); }
void top(char *p) { both(p); }`}.enter(t)
	report, _ := analyse(t, Options{})
	open, silenced := functionsOf(report.Findings), functionsOf(report.Suppressed)
	if !slices.Equal(open, []string{"other", "both", "top"}) || !slices.Equal(silenced, []string{"known", "above", "both"}) {
		t.Errorf("open: %v; silenced: %v", open, silenced)
	}
	wantStatuses(t, report, "known:unproved other:unproved above:unproved both:unproved top:unproved")
}

func TestACommentInASafeCalleeDoesNotHideItsCallers(t *testing.T) {
	files{"a.c": `
void put(char *p) { p[4] = 0; } // antiframe:ignore out-of-bounds-write callers know best
void f(void) { char b[4]; put(b); }`}.enter(t)
	report, _ := analyse(t, Options{})
	if report.Summary.Bugs != 1 || len(report.Warnings) != 1 || report.Warnings[0].Line != 2 {
		t.Errorf("findings %+v, warnings %+v", report.Findings, report.Warnings)
	}
}
