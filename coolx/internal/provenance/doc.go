// Package provenance names a result by all that it depends on: values, their types, the user's code,
// and the source of the library.
//
// Go cannot look into a function value. So the kernel compiles each cell through package instrument,
// which makes it tell this package what its functions consist of and which variables they read.
//
// Every field of a value counts, with three exceptions:
//
//   - A field with the tag cache:"-" is passed over, and so is the library's field Progress.
//   - A user's type with a method Fingerprint() string vouches for what cannot be compared in it.
//   - A type of the library with that method vouches for its closures, but for those with the tag
//     code:"user" and those behind an interface.
package provenance
