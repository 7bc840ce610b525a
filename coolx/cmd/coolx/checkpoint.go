package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"
)

// A checkpointFlag names the file that a long command resumes from. Unless the user names it, it
// lies beside the output and lasts only until that is written.
type checkpointFlag struct{ named string }

func (c *checkpointFlag) addTo(command *cobra.Command) {
	const help = "file to resume from and to keep (default OUT.checkpoint, which is removed at the end)"
	pathsFlag(command, &c.named, "checkpoint", "FILE", help, func() []usedPath {
		out := command.Flag("out").Value.String()
		if out == "" && c.named == "" {
			return nil
		}
		return []usedPath{{path: c.path(out), use: writes}}
	})
}

func (c *checkpointFlag) path(out string) string {
	if c.named != "" {
		return c.named
	}
	return out + ".checkpoint"
}

// explain adds the way to go on to an error that ended work under way.
func (c *checkpointFlag) explain(err error, out string) error {
	if missing(c.path(out)) {
		return err
	}
	return fmt.Errorf("%w; the same command resumes from %s", err, c.path(out))
}

func (c *checkpointFlag) remove(out string) error {
	if c.named != "" {
		return nil
	}
	if err := os.Remove(c.path(out)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
