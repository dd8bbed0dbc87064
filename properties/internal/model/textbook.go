package model

// Affordable reports whether Textbook ends soon on the input, with a short list.
func (c Case) Affordable(t *Term) bool {
	c.fuel = new(3000)
	return len(c.Textbook(t, c.Input)) <= 100 && *c.fuel >= 0
}

// Textbook returns the list of successes of t on s, by the equations, word for
// word. Like the textbook, it does not end on left recursion. Here and in the
// other references, s is a suffix of the input.
func (c Case) Textbook(t *Term, s string) (list []Result) {
	if c.fuel != nil {
		*c.fuel--
		if *c.fuel < 0 {
			return nil
		}
	}
	t = c.spanInside(t)
	add := func(rest, value string) { list = append(list, Result{rest, value}) }
	kid := func(i int, s string) []Result { return c.Textbook(t.Kids[i], s) }
	switch t.Op {
	case Succeed:
		add(s, t.Text)
	case Token, OneOf, NoneOf, Satisfy, Regexp, Scan, Take, Natural, End:
		if r, ok := c.terminal(t, s); ok {
			add(r.Rest, r.Value)
		}
	case Layout, Lexeme:
		inner, start := c.enter(t, s)
		for _, a := range inner.Textbook(t.Kids[0], start) {
			add(c.leave(inner, s, start, a.Rest), a.Value)
		}
	case Within:
		inner, start := c.enter(t, s)
		for _, a := range inner.Textbook(New(Adjacent, t.Kids[0]), start) {
			add(c.leaveOpen(s, start, a.Rest), a.Value)
		}
	case Skipped:
		add(c.Skip(s), s[:len(s)-len(c.Skip(s))])
	case Call:
		return c.Textbook(c.Rules[t.N], s)
	case Alt:
		for i := range t.Kids {
			list = append(list, kid(i, s)...)
		}
	case Seq, Left, Right:
		for _, a := range kid(0, s) {
			for _, b := range kid(1, a.Rest) {
				add(b.Rest, t.combine(a.Value, b.Value))
			}
		}
	case Bind:
		for _, a := range kid(0, s) {
			list = append(list, c.Textbook(t.Continuation(a.Value), a.Rest)...)
		}
	case Map, Matched, MapSpan, Label, Filter, Just, Adjacent, Recover, Padded:
		for _, a := range kid(0, s) {
			if r, ok := c.transform(t, s, a); ok {
				add(r.Rest, r.Value)
			}
		}
	case Option:
		for _, a := range kid(0, s) {
			add(a.Rest, List([]string{a.Value}))
		}
		add(s, List(nil))
	case Many, Many1, Repeat:
		least, most := t.bounds()
		return c.repeat(t.Kids[0], least, most, nil, s)
	case Determ:
		all := kid(0, s)
		return all[:min(len(all), 1)]
	case Not:
		if len(kid(0, s)) == 0 {
			add(s, "")
		}
	case Peek:
		if all := kid(0, s); len(all) > 0 {
			add(s, all[0].Value)
		}
	}
	return list
}

func (c Case) repeat(t *Term, least, most int, before []string, s string) (list []Result) {
	if most != 0 {
		for _, a := range c.Textbook(t, s) {
			if least > 0 || a.Rest != s {
				list = append(list, c.repeat(t, least-1, most-1, append(before[:len(before):len(before)], a.Value), a.Rest)...)
			}
		}
	}
	if least <= 0 {
		list = append(list, Result{s, List(before)})
	}
	return list
}

// bounds returns how often a repetition iterates. A negative most is no limit.
func (t *Term) bounds() (least, most int) {
	switch t.Op {
	case Many:
		return 0, -1
	case Many1:
		return 1, -1
	}
	return t.N, t.N + 2
}

func (t *Term) combine(a, b string) string {
	switch t.Op {
	case Left:
		return a
	case Right:
		return b
	}
	return Pair(a, b)
}

// transform returns what t makes of a, which is a result of its kid on s.
func (c Case) transform(t *Term, s string, a Result) (_ Result, ok bool) {
	switch t.Op {
	case Map:
		a.Value = t.Tag(a.Value)
	case Matched:
		start, end := c.span(s, a.Rest)
		a.Value = c.Input[start:end]
	case MapSpan:
		start, end := c.span(s, a.Rest)
		a.Value = At(a.Value, start, end)
	case Filter:
		return a, t.Keep(a.Value)
	case Just:
		return Result{"", a.Value}, c.Skip(a.Rest) == ""
	case Adjacent:
		return a, c.Skip(s) == s
	}
	return a, true
}
