package report

import (
	"bufio"
	"bytes"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/antiframe/antiframe/analyzer"
)

// The part of SARIF 2.1.0 that is written. The tests hold it to the schema. A
// SARIF library is not linked, since its set-up would slow every start of the program.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		Invocations []sarifInvocation `json:"invocations"`
		Language    string            `json:"language"`
		Newlines    []string          `json:"newlineSequences"`
		ColumnKind  string            `json:"columnKind"`
		Results     []sarifResult     `json:"results"`
	}
	sarifDriver struct {
		Name     string      `json:"name"`
		Version  string      `json:"version,omitempty"`
		Language string      `json:"language"`
		Rules    []sarifRule `json:"rules"`
	}
	sarifRule struct {
		ID          string    `json:"id"`
		Description sarifText `json:"shortDescription"`
		Properties  struct {
			Tags []string `json:"tags"`
		} `json:"properties"`
	}
	sarifInvocation struct {
		Successful    bool                `json:"executionSuccessful"`
		Notifications []sarifNotification `json:"toolExecutionNotifications,omitempty"`
	}
	sarifNotification struct {
		Level     string          `json:"level"`
		Message   sarifText       `json:"message"`
		Locations []sarifLocation `json:"locations,omitempty"`
	}
	sarifResult struct {
		RuleID    string `json:"ruleId"`
		RuleIndex int    `json:"ruleIndex"`
		sarifNotification
		Related      []sarifLocation    `json:"relatedLocations,omitempty"`
		CodeFlows    []sarifCodeFlow    `json:"codeFlows"`
		Fingerprints map[string]string  `json:"partialFingerprints"`
		Suppressions []sarifSuppression `json:"suppressions,omitempty"`
		Properties   sarifProperties    `json:"properties"`
	}
	sarifProperties struct {
		Severity analyzer.Status   `json:"severity"`
		Reason   string            `json:"reason,omitempty"`
		Witness  *analyzer.Witness `json:"witness,omitempty"`
	}
	sarifSuppression struct {
		Kind          string `json:"kind"`
		Justification string `json:"justification,omitempty"`
	}
	sarifCodeFlow struct {
		ThreadFlows []sarifThreadFlow `json:"threadFlows"`
	}
	sarifThreadFlow struct {
		Locations []sarifStep `json:"locations"`
	}
	sarifStep struct {
		Location     sarifLocation `json:"location"`
		NestingLevel int           `json:"nestingLevel"`
		Importance   string        `json:"importance"`
	}
	sarifLocation struct {
		Physical struct {
			Artifact struct {
				URI string `json:"uri"`
			} `json:"artifactLocation"`
			Region *sarifRegion `json:"region,omitempty"`
		} `json:"physicalLocation"`
		Logical []sarifFunction `json:"logicalLocations,omitempty"`
		Message *sarifText      `json:"message,omitempty"`
	}
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn,omitempty"`
		EndColumn   int `json:"endColumn,omitempty"`
	}
	sarifFunction struct {
		Name string `json:"name"`
		Kind string `json:"kind"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
)

// kinds describes each kind of finding, with its number in the Common Weakness Enumeration.
var kinds = []struct{ name, description, weakness string }{
	{"out-of-bounds-read", "A read outside a block or a declared array.", "125"},
	{"out-of-bounds-write", "A write outside a block or a declared array.", "787"},
	{"unterminated-string", "A string function or scan finds no zero byte in the block.", "170"},
	{"overlap", "A copy between ranges that overlap.", "475"},
	{"use-after-free", "A use of a block that has ended.", "416"},
	{"invalid-free", "A second free, or one of anything but the start of a heap block.", "763"},
	{"null-dereference", "A use of a null or never-assigned pointer.", "476"},
	{"unsupported", "Code that is not understood, so that its accesses are not proved.", ""},
}

func writeSARIF(w *bufio.Writer, r *analyzer.Report, options Options) error {
	s := sources{}
	run := sarifRun{Language: "en", Newlines: []string{"\r\n", "\n", "\r"}, ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "antiframe", Version: options.Version, Language: run.Language, Rules: sarifRules()}
	for _, f := range slices.Concat(r.Findings, r.Suppressed) {
		result := s.sarifResult(&f)
		result.RuleIndex = slices.IndexFunc(run.Tool.Driver.Rules, func(rule sarifRule) bool { return rule.ID == f.Kind })
		run.Results = append(run.Results, result)
	}
	notifications := slices.Concat(s.sarifProblems("error", r.Errors), s.sarifProblems("warning", r.Warnings))
	for _, sentence := range caveats(r, true) {
		notifications = append(notifications, sarifNotification{Level: "note", Message: plainText(sentence)})
	}
	run.Invocations = []sarifInvocation{{len(r.Errors) == 0, notifications}}
	const schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
	var text bytes.Buffer
	err := newEncoder(&text, "").Encode(sarifLog{schema, "2.1.0", []sarifRun{run}})
	writeEscaped(w, text.Bytes())
	return err
}

func sarifRules() (rules []sarifRule) {
	for _, kind := range kinds {
		rule := sarifRule{ID: kind.name, Description: sarifText{kind.description}}
		rule.Properties.Tags = []string{"correctness"}
		if kind.weakness != "" {
			rule.Properties.Tags = []string{"correctness", "security", "external/cwe/cwe-" + kind.weakness}
		}
		rules = append(rules, rule)
	}
	return rules
}

// plainText returns a message, a line for each sentence, in which nothing reads as a link.
func plainText(sentences ...string) sarifText {
	var lines []string
	for _, sentence := range sentences {
		lines = append(lines, strings.ReplaceAll(Escape(sentence), "](", "] ("))
	}
	return sarifText{strings.Join(lines, "\n")}
}

func (s sources) sarifProblems(level string, problems []analyzer.Problem) (notifications []sarifNotification) {
	for _, p := range problems {
		n := sarifNotification{Level: level, Message: plainText(p.Message)}
		if p.File != "" {
			n.Locations = []sarifLocation{s.sarifLocation(analyzer.Span{File: p.File, Line: p.Line, Column: p.Column}, "", "")}
		}
		notifications = append(notifications, n)
	}
	return notifications
}

func (s sources) sarifResult(f *analyzer.Finding) sarifResult {
	result := sarifResult{
		RuleID: f.Kind, Fingerprints: map[string]string{"antiframe/v1": f.Fingerprint},
		Properties: sarifProperties{f.Severity, f.Reason, f.Witness},
	}
	result.Level, result.Message = "warning", plainText(append([]string{f.Message}, f.Notes...)...)
	if f.Severity == analyzer.Bug {
		result.Level = "error"
	}
	result.Locations = []sarifLocation{s.sarifLocation(f.Span, f.Function, "")}
	var steps []sarifStep
	if a := f.Access; a != nil && a.Origin != nil {
		result.Related = []sarifLocation{s.sarifLocation(*a.Origin, "", a.Block+": "+describeBlock(a))}
		steps = append(steps, sarifStep{result.Related[0], 0, "important"})
	}
	steps = append(steps, sarifStep{s.sarifLocation(f.Span, f.Function, f.Message), 0, "essential"})
	for depth, step := range f.Trace {
		steps = append(steps, sarifStep{s.sarifLocation(step.Span, step.Function, step.Message), depth + 1, "essential"})
	}
	result.CodeFlows = []sarifCodeFlow{{[]sarifThreadFlow{{steps}}}}
	if f.Suppression != nil {
		result.Suppressions = []sarifSuppression{{"external", f.Suppression.Reason}}
		if f.Suppression.By == "comment" {
			result.Suppressions[0].Kind = "inSource"
		}
	}
	return result
}

func (s sources) sarifLocation(span analyzer.Span, function, message string) (l sarifLocation) {
	uri := url.URL{Path: filepath.ToSlash(span.File)}
	if filepath.IsAbs(span.File) {
		uri.Scheme = "file"
	}
	l.Physical.Artifact.URI = uri.String()
	if span.Line > 0 {
		l.Physical.Region = s.sarifRegion(span)
	}
	if function != "" {
		l.Logical = []sarifFunction{{function, "function"}}
	}
	if message != "" {
		l.Message = new(plainText(message))
	}
	return l
}

// sarifRegion counts columns in characters, where a span counts bytes.
func (s sources) sarifRegion(span analyzer.Span) *sarifRegion {
	region := &sarifRegion{StartLine: span.Line, StartColumn: span.Column}
	if before, within, _, ok := s.cut(span); ok && span.Column > 0 {
		if region.StartColumn = utf8.RuneCountInString(before) + 1; within != "" {
			region.EndColumn = region.StartColumn + utf8.RuneCountInString(within)
		}
	}
	return region
}
