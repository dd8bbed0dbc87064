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
			if r.Rest != before {
				s = r.Rest
				break
			}
		}
		if s == before {
			break
		}
	}
	if c.blank != nil && c.skipped != nil {
		c.skipped(c.blank, s)
	}
	return s
}

// Within returns c as the kid of t, a Layout, a Within or a Lexeme, sees it.
func (c Case) Within(t *Term) Case {
	c.blank = nil
	if t.Op != Lexeme {
		c.blank, c.inLayout = Blanks[t.N], true
	}
	return c
}

// enter returns the case for the kid of t, and where that kid starts.
func (c Case) enter(t *Term, s string) (inner Case, start string) {
	inner = c.Within(t)
	if inner.blank == c.blank {
		return inner, s
	}
	return inner, c.Skip(s)
}

// leave returns the rest of a Layout or a Lexeme on s, given that of its kid.
func (c Case) leave(inner Case, s, start, rest string) string {
	if inner.inLayout && !c.inLayout {
		return inner.Skip(rest)
	}
	return c.leaveOpen(s, start, rest)
}

// leaveOpen is leave for a term that takes no blanks after its kid.
func (c Case) leaveOpen(s, start, rest string) string {
	if rest == start {
		return s
	}
	return rest
}

// spanInside returns t as the references evaluate it. That is t itself, unless
// it is a span right around an outermost Layout, which is taken inside instead.
func (c Case) spanInside(t *Term) *Term {
	layout := t.SpannedLayout()
	if layout == nil || c.inLayout {
		return t
	}
	return &Term{Op: Layout, N: layout.N, Kids: []*Term{t.without(layout)}}
}

// SpannedLayout returns the Layout that t takes a span right around, or nil.
// A Map may come between them. Under a Matched, so may another span, since its
// value is not built.
func (t *Term) SpannedLayout() *Term {
	if !t.isSpan() {
		return nil
	}
	kid := t.Kids[0]
	for kid.Op == Map || t.Op == Matched && kid.isSpan() {
		kid = kid.Kids[0]
	}
	if kid.Op != Layout {
		return nil
	}
	return kid
}

func (t *Term) isSpan() bool { return t.Op == Matched || t.Op == MapSpan }

// without returns t, a chain of terms with one kid each, less one link.
func (t *Term) without(link *Term) *Term {
	if t == link {
		return t.Kids[0]
	}
	return &Term{t.Op, t.Text, t.N, []*Term{t.Kids[0].without(link)}}
}

// span returns what lies between s and rest, less the blanks before it.
func (c Case) span(s, rest string) (start, end int) {
	end = len(c.Input) - len(rest)
	return min(len(c.Input)-len(c.Skip(s)), end), end
}
