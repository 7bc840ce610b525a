// Package typeset lays out marked-up text, both as glyph outlines and as characters at the same
// places, so that it looks alike in every format. Package figure describes the markup.
package typeset
