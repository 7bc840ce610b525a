package notebook

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"os"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/internal/provenance"
)

// entry is a result in the cache. Its file holds the SHA-256 of its gob, and then the gob.
// Wrapping the value lets it be a nil pointer.
type entry[T any] struct{ Value T }

// readEntry reports false for an entry that is missing or damaged.
func readEntry[T any](path string) (value T, ok bool) {
	content, err := os.ReadFile(path)
	if err != nil || len(content) < sha256.Size {
		return value, false
	}
	checksum, encoded := content[:sha256.Size], content[sha256.Size:]
	if [sha256.Size]byte(checksum) != sha256.Sum256(encoded) {
		return value, false
	}
	value, err = decode[T](encoded)
	return value, err == nil
}

func writeEntry[T any](path string, value T) error {
	if _, err := provenance.Equal(value, nil); err != nil { // first, as gob would never return from a cycle
		return err
	}
	var encoded bytes.Buffer
	if err := gob.NewEncoder(&encoded).Encode(entry[T]{value}); err != nil {
		return err
	}
	// Gob drops unexported fields without a word.
	restored, err := decode[T](encoded.Bytes())
	if err != nil {
		return err
	}
	if whole, _ := provenance.Equal(value, restored); !whole {
		return fmt.Errorf("gob would lose part of a %T; export its fields, or give it MarshalBinary and UnmarshalBinary", value)
	}
	checksum := sha256.Sum256(encoded.Bytes())
	return atomicfile.WriteBytes(path, append(checksum[:], encoded.Bytes()...))
}

func decode[T any](encoded []byte) (T, error) {
	var e entry[T]
	err := gob.NewDecoder(bytes.NewReader(encoded)).Decode(&e)
	return e.Value, err
}
