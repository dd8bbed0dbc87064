package det

import "github.com/ambi/ambi/nd"

// Layout is p with blanks skipped before each of its terminals. See [nd.Layout].
func Layout[B, T any](blank Text[B], p Text[T]) Text[T] { return single(nd.Layout(blank.ND(), p.ND())) }

// Lexeme is p as one terminal: blanks are skipped before it, and not within it.
func Lexeme[T any](p Text[T]) Text[T] { return single(nd.Lexeme(p.ND())) }

// Adjacent is p, where no blank comes before it.
func Adjacent[T any](p Text[T]) Text[T] { return single(nd.Adjacent(p.ND())) }

// Sp skips the spaces before p.
func Sp[T any](p Text[T]) Text[T] { return single(nd.Sp(p.ND())) }
