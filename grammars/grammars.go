// Package grammars holds the sample grammars of this directory, for the
// playground. Which files it has may change.
package grammars

import "embed"

// Files has the grammars, under their file names.
//
//go:embed *.abnf *.cfg *.pcfg *.ebnf *.txt *.g4
var Files embed.FS
