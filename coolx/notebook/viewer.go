package notebook

import (
	_ "embed" // for the viewer's script
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"

	"github.com/janpfeifer/gonb/gonbui/protocol"
)

//go:embed viewer.js
var viewerScript string

const (
	mostReplicas = 64
	// These are bytes of a notebook. A picture is there twice, as some readers take only HTML and some none.
	viewerSize  = 480_000
	pictureSize = 110_000
)

// show sends the picture, and the script that puts the viewer in its place.
func (e episode) show() error {
	text := "[episode: " + e.Summary + "]"
	if !inKernel {
		output{text: text}.show()
		return nil
	}
	picture, err := smallPNG(e.picture())
	if err != nil {
		return err
	}
	encoded := base64.StdEncoding.EncodeToString(picture)
	charts, err := json.Marshal(e) // which escapes <, so that no text can end the script
	if err != nil {
		return err
	}
	replicas, err := json.Marshal(e.pack(viewerSize - 2*len(encoded) - len(charts) - len(viewerScript)))
	if err != nil {
		return err
	}
	page := fmt.Sprintf(`<div %s><img class="coolx-episode" alt="%s" src="data:image/png;base64,%s">`+
		`<script type="application/json">[%s,%s]</script><script>%s</script></div>`,
		literalHTML, html.EscapeString(e.Summary), encoded, charts, replicas, viewerScript)
	send(&protocol.DisplayData{Data: map[protocol.MIMEType]any{
		protocol.MIMETextPlain: text, protocol.MIMETextHTML: page, protocol.MIMEImagePNG: picture,
	}})
	return nil
}

func smallPNG(picture Picture) ([]byte, error) {
	for dpi := screenDPI; ; dpi = dpi * 4 / 5 {
		if content, err := picture.PNG(dpi); err != nil || base64.StdEncoding.EncodedLen(len(content)) <= pictureSize {
			return content, err
		}
	}
}

// packedReplicas holds the first replicas and spins at every stop of the slider.
type packedReplicas struct {
	Replicas, Spins       int
	AllReplicas, AllSpins int
	Down                  []byte // a bit for each spin, lowest first
	Energies              []byte // from 0 for the lowest of the step to 255 for the highest
}

// pack fits the replicas into so many characters of JSON.
func (e episode) pack(size int) packedReplicas {
	last := e.snapshots[len(e.snapshots)-1]
	p := packedReplicas{AllReplicas: last.Replicas, AllSpins: last.Spins}
	bitsPerStop := 6 * size / len(e.Steps)
	const fewestReplicas, mostSpins, energyBits = 8, 4096, 8
	p.Replicas = min(last.Replicas, mostReplicas, max(fewestReplicas, bitsPerStop/(min(last.Spins, mostSpins)+energyBits)))
	p.Spins = min(last.Spins, mostSpins, bitsPerStop/p.Replicas-energyBits)

	p.Down = make([]byte, (len(e.Steps)*p.Replicas*p.Spins+7)/8)
	bit := 0
	for stop, snapshot := range e.snapshots {
		for replica := range p.Replicas {
			for _, spin := range snapshot.State(replica)[:p.Spins] {
				if spin < 0 {
					p.Down[bit/8] |= 1 << (bit % 8)
				}
				bit++
			}
		}
		energies := e.energies[stop][:p.Replicas]
		lowest, highest := slices.Min(energies), slices.Max(energies)
		for _, energy := range energies {
			p.Energies = append(p.Energies, byte(math.Round(255*((energy-lowest)/max(highest-lowest, math.SmallestNonzeroFloat64)))))
		}
	}
	return p
}

// roundedNumbers keeps five digits in JSON, and has null for what JSON lacks.
type roundedNumbers []float64

func (numbers roundedNumbers) MarshalJSON() ([]byte, error) {
	texts := make([]json.RawMessage, len(numbers))
	for i, x := range numbers {
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			texts[i] = strconv.AppendFloat(nil, x, 'g', 5, 64)
		}
	}
	return json.Marshal(texts)
}
