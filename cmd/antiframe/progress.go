package main

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/antiframe/antiframe/analyzer"
)

// A progressDisplay draws a bar on a terminal, once a run has lasted long
// enough to need one: first for the files, then for the functions.
type progressDisplay struct {
	mutex    sync.Mutex
	terminal io.Writer // nil if there is none, or the run is over
	start    time.Time
	latest   analyzer.Progress
	bar      *progressbar.ProgressBar
	stage    string
}

const progressDelay = 200 * time.Millisecond

func newProgressDisplay(stderr io.Writer) *progressDisplay {
	display := &progressDisplay{start: time.Now()}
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
	if d.terminal == nil || total == 0 || time.Since(d.start) < progressDelay {
		return
	}
	if stage != d.stage {
		d.erase()
		d.stage = stage
		d.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(d.terminal), progressbar.OptionSetDescription(stage),
			progressbar.OptionSetWidth(24), progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(false),
			progressbar.OptionThrottle(50*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	d.bar.Set(done)
}

func (d *progressDisplay) erase() {
	if d.bar != nil {
		d.bar.Clear()
	}
}

// end erases the bar, and returns how far the run got.
func (d *progressDisplay) end() analyzer.Progress {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.erase()
	d.terminal = nil
	return d.latest
}
