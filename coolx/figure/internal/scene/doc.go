// Package scene holds a finished drawing as a list of shapes, and writes it as PDF, SVG, PNG or TIFF.
// Lengths are in points, from the bottom left corner.
package scene
