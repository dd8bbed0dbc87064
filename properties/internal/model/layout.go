package model

// Blanks has what a Layout may skip, from a single byte to things that take a
// parser to tell from the terminals.
var Blanks = []*Term{
	text(Token, " "),
	text(OneOf, " _"),
	text(Token, "--"),
	text(OneOf, " ·"),
	New(Alt, text(Token, " "), New(Seq, text(Token, "#"), New(Seq, New(Many, text(OneOf, "ab ")), text(Token, "#")))),
	New(Alt, text(Token, "-"), text(Token, "--"), New(Option, text(Token, " "))),
	New(Alt, text(Token, "ba"), text(Token, " ")),
}

// Skip returns s without the blanks that it begins with: Greedy(blank).
func (c Case) Skip(s string) string {
	for c.blank != nil {
		before := s
		for _, r := range (Case{Input: c.Input}).Textbook(c.blank, s) {
			if s = r.Rest; s != before {
				break
			}
		}
		if s == before {
			break
		}
	}
	return s
}

// Within returns c as the kid of t, a Layout or a Lexeme, sees it.
func (c Case) Within(t *Term) Case {
	if c.blank = nil; t.Op == Layout {
		c.blank, c.laid = Blanks[t.N], true
	}
	return c
}

// enter returns the case for the kid of t, and where that kid starts.
func (c Case) enter(t *Term, s string) (inner Case, start string) {
	if inner = c.Within(t); inner.blank == c.blank {
		return inner, s
	}
	return inner, c.Skip(s)
}

// leave returns the rest of a Layout or a Lexeme on s, given that of its kid.
func (c Case) leave(inner Case, s, start, rest string) string {
	switch {
	case inner.laid && !c.laid:
		return inner.Skip(rest)
	case rest == start:
		return s
	}
	return rest
}

// span returns what lies between s and rest, less the blanks before it.
func (c Case) span(s, rest string) (start, end int) {
	end = len(c.Input) - len(rest)
	return min(len(c.Input)-len(c.Skip(s)), end), end
}
