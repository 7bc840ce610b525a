// Package decode undoes the compression and the text encoding of a file.
package decode

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/mikelolasagasti/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/coolx-project/cool/coolx/internal/memory"
)

const (
	magicBytes    = 10       // enough to tell binary files apart
	maxDictionary = 64 << 20 // that of xz -9; a header may ask for 4 GiB
)

// ErrArchive refuses a file that holds other files.
var ErrArchive = errors.New("this is an archive or a workbook: unpack it, or save it as CSV")

// Text undoes gzip, xz, UTF-16, UTF-32 and a byte-order mark, and fails after maxBytes bytes.
func Text(r io.Reader, maxBytes int) (io.Reader, error) {
	magic, r, err := Unpack(r, maxBytes)
	if err != nil {
		return nil, err
	}
	return UTF8(magic, r)
}

// Unpack undoes gzip and xz. It returns the first bytes of the content, and a reader of all of it
// that fails after maxBytes bytes.
func Unpack(r io.Reader, maxBytes int) (magic string, content io.Reader, err error) {
	head, r, err := Peek(r, magicBytes)
	if err != nil {
		return "", nil, err
	}
	source := &unpacker{r: r, limit: maxBytes}
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		source.method = "gzip"
		source.r, err = gzip.NewReader(r)
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		source.method = "xz"
		source.r, err = xz.NewReader(r, maxDictionary)
	}
	if err != nil {
		return "", nil, source.explain(err)
	}
	head, r, err = Peek(source, magicBytes)
	return string(head), r, err
}

// An unpacker fails at its limit, where io.LimitReader would feign the end of the file.
type unpacker struct {
	r           io.Reader
	method      string // or "" if the content is not compressed
	read, limit int
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.r.Read(p)
	if u.read += n; u.read > u.limit {
		return 0, fmt.Errorf("the content exceeds the limit of %d bytes", u.limit)
	}
	if err != nil && u.method != "" && !errors.Is(err, io.EOF) {
		err = u.explain(err)
	}
	return n, err
}

// explain says that an error comes from the compression, not from the text.
func (u *unpacker) explain(err error) error {
	if errors.Is(err, xz.ErrMemlimit) {
		return fmt.Errorf("the xz dictionary exceeds the limit of %d bytes: unpack the file first", maxDictionary)
	}
	return fmt.Errorf("the %s data is damaged or cut short: %w", u.method, err)
}

// UTF8 decodes what Unpack returned.
func UTF8(magic string, r io.Reader) (io.Reader, error) {
	for _, archive := range []string{"PK\x03\x04", "\xfd7zX", "\x28\xb5\x2f\xfd", "BZh9", "\xd0\xcf\x11\xe0"} {
		if strings.HasPrefix(magic, archive) {
			return nil, ErrArchive
		}
	}
	if wide := wideEncoding(magic[:min(4, len(magic))]); wide != nil {
		return wide.NewDecoder().Reader(r), nil
	}
	if mark := "\ufeff"; strings.HasPrefix(magic, mark) {
		_, err := io.CopyN(io.Discard, r, int64(len(mark)))
		return r, err
	}
	return r, nil
}

// wideEncoding goes by the byte-order mark or, without one, by the zero bytes of ASCII text.
func wideEncoding(start string) encoding.Encoding {
	switch {
	case len(start) < 4:
		return nil
	case start == "\xff\xfe\x00\x00" || start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case start[:2] == "\xff\xfe" || start[:2] == "\xfe\xff" || start[0] != 0 && start[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case start[0] == 0 && start[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// Peek returns up to n bytes from the start of r, and a reader that still begins with them.
func Peek(r io.Reader, n int) ([]byte, io.Reader, error) {
	head, err := io.ReadAll(io.LimitReader(r, int64(n)))
	if len(head) < n {
		return head, bytes.NewReader(head), err // a terminal would wait for a second end of input
	}
	return head, bufio.NewReader(io.MultiReader(bytes.NewReader(head), r)), err
}

// All is io.ReadAll, but refuses content that would not fit into memory.
func All(r io.Reader) (content []byte, err error) {
	for err == nil {
		if len(content) == cap(content) {
			if err := memory.Check(2*len(content), "the file"); err != nil {
				return nil, err
			}
			content = append(make([]byte, 0, 2*len(content)+4096), content...)
		}
		var n int
		n, err = r.Read(content[len(content):cap(content)])
		content = content[:len(content)+n]
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return content, err
}
