package notebook

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx/figure"
)

func shownHTML(data *protocol.DisplayData) string {
	content, _ := data.Data[protocol.MIMETextHTML].(string)
	return content
}

func TestUsersTextStaysText(t *testing.T) {
	sent := fakeKernel(t)
	const text = `<b>β</b> & "$x$"`
	table := NewTable(text)
	table.Add(text)
	table.Show()
	NewProgress(text, 1).Set(1)
	for i, want := range []int{2, 1} {
		shown := shownHTML((*sent)[i])
		if strings.Count(shown, "&lt;b&gt;β&lt;/b&gt; &amp; &#34;$x$&#34;") != want || !strings.Contains(shown, "mathjax_ignore") {
			t.Errorf("got %s", shown)
		}
	}
}

func TestConcurrentProgressRedrawsOneOutputSeldom(t *testing.T) {
	sent := fakeKernel(t)
	const workers, each = 4, 1000
	bar := NewProgress("sweeps", workers*each)
	var group sync.WaitGroup
	for range workers {
		group.Go(func() {
			for range each {
				bar.Add(1)
			}
		})
	}
	group.Wait()
	if len(*sent) < 2 || len(*sent) > each {
		t.Fatalf("%d updates drew %d times", workers*each, len(*sent))
	}
	first, last := (*sent)[0], (*sent)[len(*sent)-1]
	if first.DisplayID == "" || last.DisplayID != first.DisplayID {
		t.Errorf("the bar moved from output %q to %q", first.DisplayID, last.DisplayID)
	}
	if want := `<progress value="4000" max="4000">`; !strings.Contains(shownHTML(last), want) {
		t.Errorf("the bar ends as %s", shownHTML(last))
	}
}

// squareInch is a blank picture.
type squareInch struct{}

func (squareInch) PNG(dpi int) ([]byte, error) {
	var content bytes.Buffer
	err := png.Encode(&content, image.NewGray(image.Rect(0, 0, dpi, dpi)))
	return content.Bytes(), err
}

func TestShowSendsAPictureThatStays(t *testing.T) {
	sent := fakeKernel(t)
	Show(squareInch{})
	shown := (*sent)[0]
	content, _ := shown.Data[protocol.MIMEImagePNG].([]byte)
	if !bytes.Equal(content, Must(squareInch{}.PNG(screenDPI))) || shown.Metadata != nil {
		t.Errorf("got %v", shown)
	}
}

func TestExportShowsAndWritesEveryFormat(t *testing.T) {
	sent, folder := fakeKernel(t), filepath.Join(t.TempDir(), "new folder")
	t.Setenv("COOLX_FIGURES_DIR", folder)
	f := figure.Figure{Panels: []figure.Panel{figure.Plot("x", "y", figure.Line{Y: []float64{1, 2}})}}
	Export("line", f)
	ExportGIF("line", Must(figure.GIF([]figure.Figure{f}, 30, time.Second)))
	for _, extension := range []string{"pdf", "svg", "png", "csv", "gif"} {
		if _, err := os.Stat(filepath.Join(folder, "line."+extension)); err != nil {
			t.Error(err)
		}
	}
	if len(*sent) != 2 {
		t.Errorf("showed %d outputs, want the figure and the animation", len(*sent))
	}
}

func TestVariablesRestyleAnExport(t *testing.T) {
	fakeKernel(t)
	t.Setenv("COOLX_FIGURES_DIR", t.TempDir())
	t.Setenv("COOLX_STYLE", "nature")
	t.Setenv("COOLX_CAPTIONS", "1")
	Export("line", figure.Figure{Footnote: "note", Panels: []figure.Panel{{}}})
	if !bytes.Contains(Must(os.ReadFile(FigurePath("line.svg"))), []byte(`width="252.283pt"`)) {
		t.Error("the figure is not 89 mm wide")
	}
	if caption, err := os.ReadFile(FigurePath("line.caption.txt")); string(caption) != "note\n" {
		t.Errorf("the caption is %q: %v", caption, err)
	}
	t.Setenv("COOLX_CAPTIONS", "please")
	if _, err := withOverrides(figure.Figure{}); err == nil || !strings.Contains(err.Error(), "COOLX_CAPTIONS") {
		t.Errorf("got the error %v", err)
	}
}
