package outside

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"
)

// A Command says how to start an annealer's program. Only Line is required.
type Command struct {
	// Line is the program and its arguments. It is split into words as a POSIX shell would, but no shell runs.
	Line string
	// Folder is where the program runs, by default the working directory.
	Folder string
	// Timeout is the longest wait for an answer. By default it is what the program asks for, or else a minute.
	Timeout time.Duration
}

// Line joins words into a [Command.Line], and quotes them where they need it.
func Line(words ...string) string { return shellquote.Join(words...) }

func (c Command) words() ([]string, error) {
	words, err := shellquote.Split(c.Line)
	if err != nil {
		return nil, fmt.Errorf("the annealer's command cannot be split into words: %s", strings.ToLower(err.Error()))
	}
	if len(words) == 0 {
		return nil, errors.New("the annealer's command is empty")
	}
	return words, nil
}

// Files returns the words of the command that name files, such as its script.
func (c Command) Files() (files []string) {
	words, _ := c.words() // Open reports the error
	for _, word := range words {
		if _, value, assigns := strings.Cut(word, "="); assigns && strings.HasPrefix(word, "-") {
			word = value
		}
		if !filepath.IsAbs(word) {
			word = filepath.Join(c.Folder, word)
		}
		if info, err := os.Stat(word); err == nil && info.Mode().IsRegular() {
			files = append(files, word)
		}
	}
	return files
}

// digest changes with the command's words and with the content of its files, but not with its folder.
func (c Command) digest() string {
	hash := sha256.New()
	fmt.Fprintln(hash, c.Line)
	for _, path := range c.Files() {
		if file, err := os.Open(path); err == nil { // the program will complain of one that it cannot read
			_, _ = io.Copy(hash, file)
			_ = file.Close()
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}
