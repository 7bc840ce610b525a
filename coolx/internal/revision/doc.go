// Package revision knows from which commit of coolx the running program was built.
//
// It takes Go's own record where there is one: a build in a clone, or go install with a version.
// There is none with -buildvcs=false, in a notebook or in a user's module, so there it asks git about
// the checkout, and the program's time of modification tells whether the checkout has moved on.
package revision
