package det

import "github.com/ambi/ambi/nd"

// Layout is p with blanks skipped before each of its terminals. See [nd.Layout].
func Layout[B, T any](blank Text[B], p Text[T]) Text[T] { return single(nd.Layout(blank.ND(), p.ND())) }

// Within is p with blanks skipped between its terminals, and neither before nor after it.
func Within[B, T any](blank Text[B], p Text[T]) Text[T] { return single(nd.Within(blank.ND(), p.ND())) }

// Blanks consumes the blanks that would be skipped here, and gives them.
func Blanks() Text[string] { return single(nd.Blanks()) }

// Block is one item or more, each at the start of a line, and all indented alike. See [nd.Block].
func Block[T any](item Text[T]) Text[[]T] { return From(nd.Block(item.ND())) }

// Aligned is p at the start of the next line, if that is indented as the [Block] that it is in.
func Aligned[T any](p Text[T]) Text[T] { return single(nd.Aligned(p.ND())) }

// Lexeme is p as one terminal: blanks are skipped before it, and not within it.
func Lexeme[T any](p Text[T]) Text[T] { return single(nd.Lexeme(p.ND())) }

// Adjacent is p, where no blank comes before it.
func Adjacent[T any](p Text[T]) Text[T] { return single(nd.Adjacent(p.ND())) }

// Sp skips the spaces before p.
func Sp[T any](p Text[T]) Text[T] { return single(nd.Sp(p.ND())) }
