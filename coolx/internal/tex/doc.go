// Package tex knows the symbols of LaTeX, for reading them in labels and for writing them in tables.
package tex
