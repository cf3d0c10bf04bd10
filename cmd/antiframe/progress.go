package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/antiframe/antiframe/analyzer"
)

// A progressDisplay draws a bar on a terminal, once a run has lasted long
// enough to need one: first for the files, then for the functions. It is our
// own because the usual library links net/http, which slows every start.
type progressDisplay struct {
	mutex    sync.Mutex
	terminal io.Writer // nil if there is none, or the run is over
	latest   analyzer.Progress
	due      time.Time // when to draw next
	drawn    bool
}

const (
	progressDelay    = 200 * time.Millisecond
	progressInterval = 50 * time.Millisecond
	progressWidth    = 20
	eraseLine        = "\r\x1b[K"
)

func newProgressDisplay(stderr io.Writer) *progressDisplay {
	display := &progressDisplay{due: time.Now().Add(progressDelay)}
	if file, ok := stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		display.terminal = file
	}
	return display
}

func (d *progressDisplay) show(p analyzer.Progress) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.latest = p
	stage, done, total := "reading files", p.FilesDone, p.Files
	if p.Functions > 0 {
		stage, done, total = "analysing functions", p.FunctionsDone, p.Functions
	}
	if now := time.Now(); d.terminal != nil && total > 0 && !now.Before(d.due) {
		bar := strings.Repeat("=", progressWidth*done/total)
		fmt.Fprintf(d.terminal, "%s[%-*s] %s %d/%d", eraseLine, progressWidth, bar, stage, done, total)
		d.due, d.drawn = now.Add(progressInterval), true
	}
}

// end erases the bar, and returns how far the run got.
func (d *progressDisplay) end() analyzer.Progress {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.drawn {
		fmt.Fprint(d.terminal, eraseLine)
	}
	d.terminal = nil
	return d.latest
}
