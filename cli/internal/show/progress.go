package show

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	barDelay    = 300 * time.Millisecond // quick work shows no bar
	logInterval = 10 * time.Second
)

// Progress shows a bar on a terminal, and a plain line now and then in a log. It is safe for concurrent use.
type Progress struct {
	mu       sync.Mutex
	out      io.Writer
	terminal bool
	quietTil time.Time
	stage    string
	bar      *progressbar.ProgressBar
}

// NewProgress returns one that has shown nothing yet.
func NewProgress(out io.Writer) *Progress {
	file, isFile := out.(*os.File)
	if isFile && term.IsTerminal(int(file.Fd())) {
		return &Progress{out: out, terminal: true, quietTil: time.Now().Add(barDelay)}
	}
	return &Progress{out: out, quietTil: time.Now().Add(logInterval)}
}

// Update shows how far a stage has come.
func (p *Progress) Update(stage string, done, total int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Now().Before(p.quietTil) || total <= 0 {
		return
	}
	if !p.terminal {
		fmt.Fprintf(p.out, "%s: %d of %d\n", stage, done, total)
		p.quietTil = time.Now().Add(logInterval)
		return
	}
	if p.bar == nil || stage != p.stage || total != p.bar.GetMax() {
		p.erase()
		p.stage = stage
		p.bar = progressbar.NewOptions(total,
			progressbar.OptionSetWriter(p.out),
			progressbar.OptionSetDescription(stage),
			progressbar.OptionShowCount(),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set(done) // a bar that cannot be drawn must not stop the work
}

// Println prints a line without garbling the bar.
func (p *Progress) Println(line string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
	fmt.Fprintln(p.out, line)
}

// Finish takes the bar away.
func (p *Progress) Finish() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.erase()
}

func (p *Progress) erase() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
