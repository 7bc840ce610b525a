package notebook

import (
	"crypto/rand"
	"fmt"
	"html"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// reused is the one line by which a cell says what came from the cache.
var reused = struct {
	sync.Mutex
	id     string
	counts map[string]int
	unsure map[string]bool
}{id: rand.Text(), counts: map[string]int{}, unsure: map[string]bool{}}

func reportCached(kind string, unsure bool) {
	reused.Lock()
	defer reused.Unlock()
	if !inKernel { // a log cannot be rewritten, so each line stands for itself
		clear(reused.counts)
		clear(reused.unsure)
	}
	reused.counts[kind]++
	if unsure {
		reused.unsure[kind] = true
	}
	var parts []string
	for _, kind := range slices.Sorted(maps.Keys(reused.counts)) {
		part := fmt.Sprint(reused.counts[kind], " ", kind)
		if reused.counts[kind] > 1 {
			part += "s"
		}
		if reused.unsure[kind] {
			part += " (the variables that its functions read cannot be seen)"
		}
		parts = append(parts, part)
	}
	quietly(reused.id, "From the cache: "+strings.Join(parts, ", ")+".")
}

// quietly shows a line in small grey type, in place of the one with the same id.
func quietly(id, text string) {
	if !inKernel { // a program's own output stays as it is
		note("%s", text)
		return
	}
	content := fmt.Sprintf(`<div %s style="opacity: 0.6; font-size: smaller">%s</div>`, literalHTML, html.EscapeString(text))
	output{text: text, mime: protocol.MIMETextHTML, content: content, id: id}.show()
}
