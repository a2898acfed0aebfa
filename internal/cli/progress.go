package cli

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/confia-rcm/confia/internal/input/ingest"
	"github.com/confia-rcm/confia/internal/input/table"
	"github.com/confia-rcm/confia/internal/stats"
)

// progress tells of work that takes longer than a second. On a terminal it keeps one line up
// to date, and takes it away before anything else is written.
type progress struct {
	terminal io.Writer // nil where there is none
	lock     sync.Mutex
	text     func() string
	width    int // of the line that is shown
	began    time.Time
	timer    *time.Timer
}

func newProgress(stderr io.Writer) *progress {
	p := &progress{began: time.Now()}
	if file, is := stderr.(*os.File); is && term.IsTerminal(int(file.Fd())) {
		p.terminal = file
	}
	return p
}

// show says what is being done from now on; nil, that nothing is.
func (p *progress) show(text func() string) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.text = text
	if text == nil {
		p.draw("")
	} else if p.terminal != nil && p.timer == nil {
		p.timer = time.AfterFunc(time.Until(p.began.Add(time.Second)), p.tick)
	}
}

func (p *progress) tick() {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.text == nil {
		p.timer = nil
		return
	}
	p.draw(p.text())
	p.timer.Reset(200 * time.Millisecond)
}

// draw uses no escape codes, which an older Windows console would print.
func (p *progress) draw(line string) {
	const narrowest = 79 // a line that wraps cannot be gone back over
	if runes := []rune(line); p.width+len(runes) > 0 {
		runes = runes[:min(len(runes), narrowest)]
		_, _ = fmt.Fprintf(p.terminal, "\r%-*s\r", p.width, string(runes)) // it is only progress
		p.width = len(runes)
	}
}

// showBusy shows a message, with the seconds that have passed.
func (a *app) showBusy(key string, args ...string) {
	a.progress.show(func() string {
		return a.T(key, args...) + " " + a.Int(int(time.Since(a.progress.began).Seconds())) + " s"
	})
}

// watchedFile is a file that notes how far it has been read.
type watchedFile struct {
	table.File
	reached *atomic.Int64
}

func (w watchedFile) ReadAt(p []byte, at int64) (int, error) {
	w.reached.Store(at)
	return w.File.ReadAt(p, at)
}

// watchReading shows how much of a study's files has been read.
func (a *app) watchReading(files *ingest.Files) {
	reached, size := make([]atomic.Int64, len(files.Tables)), files.Size()
	for i := range files.Tables {
		files.Tables[i].Content = watchedFile{files.Tables[i].Content, &reached[i]}
	}
	a.progress.show(func() string {
		done := int64(0)
		for i := range reached {
			done += reached[i].Load()
		}
		return a.T("cli.reading", files.Name, a.Int(int(100*done/max(size, 1))))
	})
}

// watchSimulation returns a function that tells how far a simulation has come. Away from a
// terminal it writes whole lines, ever more seldom.
func (a *app) watchSimulation() func(done, all int) {
	var lock sync.Mutex
	began, wait := time.Now(), time.Second
	return func(done, all int) {
		lock.Lock()
		defer lock.Unlock()
		spent := time.Since(began)
		text := func() string {
			return a.T("system.progress", a.Int(done), a.Int(all),
				a.Rough(stats.Number(spent.Seconds()*float64(all-done)/float64(done))))
		}
		if a.progress.terminal != nil {
			a.progress.show(text)
		} else if spent > wait && done < all {
			wait = spent + min(spent/2+time.Second, 30*time.Second)
			a.printLine(text())
		}
	}
}
