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

	"github.com/coolx-project/cool/coolx/internal/provenance"
)

// reused is the one line by which a cell says what came from the cache.
var reused = struct {
	sync.Mutex
	id      string
	entries map[string]map[provenance.Key]bool // by their kind
}{id: rand.Text(), entries: map[string]map[provenance.Key]bool{}}

func reportCached(kind string, key provenance.Key) {
	reused.Lock()
	defer reused.Unlock()
	if reused.entries[kind][key] {
		return
	}
	if reused.entries[kind] == nil {
		reused.entries[kind] = map[provenance.Key]bool{}
	}
	reused.entries[kind][key] = true
	shown := reused.entries
	if !inKernel { // a log cannot be rewritten, so each line stands for itself
		shown = map[string]map[provenance.Key]bool{kind: {key: true}}
	}
	var parts []string
	for _, kind := range slices.Sorted(maps.Keys(shown)) {
		keys := slices.Collect(maps.Keys(shown[kind]))
		part := fmt.Sprint(len(keys), " ", kind)
		if len(keys) > 1 {
			part += "s"
		}
		if slices.ContainsFunc(keys, func(k provenance.Key) bool { return k.Unsure }) {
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
