package notebook

import (
	"fmt"
	"html"
	"sync"
	"time"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx/internal/provenance"
)

// Progress is a progress bar that updates in place. It appears with its first update, so a cached
// result shows none. It is safe for concurrent use, and cheap to update often.
type Progress struct {
	_            provenance.Incidental
	mu           sync.Mutex
	live         live
	label        string
	advice       string // of an announcement that is still to be made
	done, total  int
	started      time.Time // the first update
	doneAtOutset int       // work resumed from a checkpoint says nothing of the pace
}

// NewProgress returns a bar for total units of work. A total of 0 stands for an unknown amount.
func NewProgress(label string, total int) *Progress {
	return &Progress{label: label, total: total}
}

// Announce makes the bar say, once it knows the pace, how long the work will take, unless that is
// a few seconds. The advice completes "To shorten that, …". It returns the bar.
func (p *Progress) Announce(advice string) *Progress {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.advice = advice
	return p
}

// Set says how many units are done.
func (p *Progress) Set(done int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.set(done)
}

// Add counts n more units as done.
func (p *Progress) Add(n int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.set(p.done + n)
}

// Done draws the final count. A bar that reaches its total does so by itself.
func (p *Progress) Done() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.live.flush(p.draw)
}

func (p *Progress) set(done int) {
	if p.started.IsZero() {
		p.started, p.doneAtOutset = time.Now(), done
	}
	completes := p.done < p.total && done >= p.total
	p.done = done
	if left, known := p.timeLeft(); known && p.advice != "" && time.Since(p.started) >= time.Second {
		announce(fmt.Sprint(p.total, " ", p.label), left, p.advice)
		p.advice = ""
	}
	p.live.update(200*time.Millisecond, p.draw)
	if completes {
		p.live.flush(p.draw)
	}
}

func (p *Progress) timeLeft() (left time.Duration, known bool) {
	if p.done <= p.doneAtOutset || p.done >= p.total {
		return 0, false
	}
	return scaled(time.Since(p.started), float64(p.total-p.done)/float64(p.done-p.doneAtOutset)), true
}

func (p *Progress) draw() output {
	text := fmt.Sprintf("%s: %d", p.label, p.done)
	bar := ""
	if p.total > 0 {
		text += fmt.Sprintf(" of %d", p.total)
		bar = fmt.Sprintf(`<progress value="%d" max="%d"></progress> `, p.done, p.total)
	}
	if left, known := p.timeLeft(); known {
		text += fmt.Sprintf(", %v left", left.Round(time.Second))
	}
	content := fmt.Sprintf("<div %s>%s%s</div>", literalHTML, bar, html.EscapeString(text))
	return output{text: text, mime: protocol.MIMETextHTML, content: content, transient: true}
}
