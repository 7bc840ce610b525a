package notebook

import (
	"fmt"
	"html"
	"time"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx"
)

// longWork is the least that is worth announcing. Tests lower it.
var longWork = 5 * time.Second

// announce says how long some work will take, and how to shorten it.
func announce(work string, duration time.Duration, advice string) {
	if duration < longWork {
		return
	}
	text := fmt.Sprintf("%s will take about %s. To shorten that, %s.", work, roughly(duration), advice)
	if !inKernel { // a program's own output stays as it is
		note("%s", text)
		return
	}
	content := fmt.Sprintf("<div %s>%s</div>", literalHTML, html.EscapeString(text))
	output{text: text, mime: protocol.MIMETextHTML, content: content, transient: true}.show()
}

// isMetered reports whether an anneal may cost money, so that none may be made for an estimate.
func isMetered(env coolx.EnvConfig) bool { return env.Annealer.Describe().Metered }

func roughly(d time.Duration) string {
	switch {
	case d < 90*time.Second:
		return fmt.Sprintf("%.0f seconds", d.Round(5*time.Second).Seconds())
	case d < 90*time.Minute:
		return fmt.Sprintf("%.0f minutes", d.Minutes())
	case d < 48*time.Hour:
		return fmt.Sprintf("%.0f hours", d.Hours())
	}
	return fmt.Sprintf("%.0f days", d.Hours()/24)
}

// scaled multiplies a duration, and stops at about three years, so that a sum of many cannot overflow.
func scaled(d time.Duration, factor float64) time.Duration {
	return time.Duration(min(float64(d)*factor, 1e17))
}
