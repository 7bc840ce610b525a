package formats

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// magicBytes is enough to tell binary files apart.
const magicBytes = 10

// decode undoes gzip, UTF-16, UTF-32 and a byte-order mark, and fails after maxBytes bytes.
func decode(r io.Reader, maxBytes int) (io.Reader, error) {
	magic, r, err := unpack(r, maxBytes)
	if err != nil {
		return nil, err
	}
	return decodeText(magic, r)
}

// unpack undoes gzip, and returns the first bytes of the content with a reader of all of it.
func unpack(r io.Reader, maxBytes int) (magic string, content io.Reader, err error) {
	head, r, err := peek(r, 2)
	if err != nil {
		return "", nil, err
	}
	if string(head) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(r)
		if err != nil {
			return "", nil, damagedGzip(err)
		}
		r = gzipReader{unzipped}
	}
	head, r, err = peek(&cappedReader{r: r, limit: maxBytes}, magicBytes)
	return string(head), r, err
}

func decodeText(magic string, r io.Reader) (io.Reader, error) {
	if err := refuseForeignBinary(magic); err != nil {
		return nil, err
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

// peek returns up to n bytes from the start of r, and a reader that still begins with them.
func peek(r io.Reader, n int) ([]byte, io.Reader, error) {
	head, err := io.ReadAll(io.LimitReader(r, int64(n)))
	if len(head) < n {
		return head, bytes.NewReader(head), err // a terminal would wait for a second end of input
	}
	return head, bufio.NewReader(io.MultiReader(bytes.NewReader(head), r)), err
}

// A cappedReader fails at its limit, where io.LimitReader would feign the end of the file.
type cappedReader struct {
	r           io.Reader
	read, limit int
}

func (c *cappedReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if c.read += n; c.read > c.limit {
		return 0, fmt.Errorf("the content exceeds the limit of %d bytes", c.limit)
	}
	return n, err
}

// A gzipReader says that its errors come from the compression, not from the text.
type gzipReader struct{ r *gzip.Reader }

func (g gzipReader) Read(p []byte) (int, error) {
	n, err := g.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damagedGzip(err)
	}
	return n, err
}

func damagedGzip(err error) error {
	return fmt.Errorf("the gzip data is damaged or cut short: %w", err)
}
