package suppress

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/antiframe/antiframe/internal/source"
)

const baselineVersion = 1

// A Known is a finding in a baseline. Only its fingerprint and severity are
// compared; the rest is for those who review the file. It has no line, so that
// the file changes only when the findings do.
type Known struct {
	Fingerprint string `json:"fingerprint"`
	Severity    string `json:"severity"`
	Kind        string `json:"kind"`
	File        string `json:"file"`
	Function    string `json:"function"`
}

// A baselineFile is a part of the JSON report, so a report serves as a baseline too.
type baselineFile struct {
	Version  int     `json:"version"`
	Findings []Known `json:"findings"`
}

// A Baseline gives the severity of each known finding, by fingerprint.
type Baseline map[string]string

// Silences reports whether a finding is known. One that was unproved and is
// now a bug is news.
func (b Baseline) Silences(fingerprint, severity string) bool {
	known, ok := b[fingerprint]
	return ok && (known == severity || known == "bug")
}

// ReadBaseline reads the baseline at path.
func ReadBaseline(path string) (Baseline, error) {
	text, err := source.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return parseBaseline(path, text)
}

func parseBaseline(path, text string) (Baseline, error) {
	var file baselineFile
	if err := source.UnmarshalJSON(path, text, &file); err != nil {
		return nil, err
	}
	if file.Version == 0 || file.Version == baselineVersion && file.Findings == nil {
		return nil, &source.Error{Path: path, Err: errors.New(`is not a baseline: it lacks "version" or "findings"`)}
	}
	if file.Version != baselineVersion {
		return nil, &source.Error{Path: path, Err: fmt.Errorf("has version %d, and this program reads version %d", file.Version, baselineVersion)}
	}
	baseline := Baseline{}
	for i, known := range file.Findings {
		if known.Fingerprint == "" || known.Severity != "bug" && known.Severity != "unproved" {
			return nil, &source.Error{Path: path, Err: fmt.Errorf(`finding %d needs a "fingerprint", and a "severity" of bug or unproved`, i+1)}
		}
		baseline[known.Fingerprint] = known.Severity
	}
	return baseline, nil
}

// WriteBaseline replaces the file at path by a baseline of findings.
func WriteBaseline(path string, findings []Known) error {
	data, err := json.MarshalIndent(baselineFile{baselineVersion, append([]Known{}, findings...)}, "", "  ")
	if err != nil {
		return err
	}
	return source.WriteFile(path, append(data, '\n'))
}
