package model

// PEG returns the result of t as a parsing expression: one or none, with
// nothing ever tried again. It does not end on left recursion.
func (c Case) PEG(t *Term) (Result, bool) { return newFailure(c).peg(t, c.Input, "?") }

// PEGFailure is [Case.Failure] for a parsing expression.
func (c Case) PEGFailure(t *Term) Blame {
	f := newFailure(c)
	f.peg(New(Just, t), c.Input, "?")
	return f.report()
}

func (f failure) peg(t *Term, s, labelled string) (r Result, ok bool) {
	t = f.spanInside(t)
	kid := func(i int, s string) (Result, bool) { return f.peg(t.Kids[i], s, labelled) }
	switch t.Op {
	case Succeed:
		return Result{s, t.Text}, true
	case Fail, SlowFail:
		f.try("", f.Skip(s), labelled)
	case Token, OneOf, NoneOf, Satisfy, Regexp, Scan, Take, Natural, End:
		f.tryTerminal(t, s, labelled)
		r, ok = f.terminal(t, s)
		if ok && r.Rest != s {
			f.try("", r.Rest, labelled)
		}
	case Call:
		return f.peg(f.called(t), s, labelled)
	case Alt:
		for i := 0; i < len(t.Kids) && !ok; i++ {
			r, ok = kid(i, s)
		}
	case Seq, Left, Right:
		if a, ok := kid(0, s); ok {
			b, ok := kid(1, a.Rest)
			return Result{b.Rest, t.combine(a.Value, b.Value)}, ok
		}
		f.tryBarred(t, s, labelled)
	case Bind:
		if a, ok := kid(0, s); ok {
			return f.peg(t.Continuation(a.Value), a.Rest, labelled)
		}
	case Option:
		if a, ok := kid(0, s); ok {
			return Result{a.Rest, List([]string{a.Value})}, true
		}
		return Result{s, List(nil)}, true
	case Many, Many1, Repeat:
		least, most := t.bounds()
		var values []string
		for len(values) != most {
			a, ok := kid(0, s)
			if !ok || a.Rest == s && len(values) >= least {
				break
			}
			s, values = a.Rest, append(values, a.Value)
		}
		return Result{s, List(values)}, len(values) >= least
	case Not, Peek:
		a, found := failure{f.Case, newFailure(f.Case).progress}.peg(t.Kids[0], s, labelled)
		r, ok = Result{Rest: s}, found == (t.Op == Peek)
		if !ok {
			f.try("", f.Skip(s), labelled)
		} else if found {
			r.Value = a.Value
		}
	case Label:
		f.try(t.Text, f.Skip(s), labelled)
		return f.peg(t.Kids[0], s, f.Skip(s))
	case Just:
		return f.peg(New(Left, t.Kids[0], New(End)), s, labelled)
	case Layout, Lexeme:
		inner, start := f.enter(t, s)
		r, ok = failure{inner, f.progress}.peg(t.Kids[0], start, labelled)
		if ok {
			r.Rest = f.leave(inner, s, start, r.Rest)
		}
	default:
		if a, ok := kid(0, s); ok {
			return f.transform(t, s, a)
		}
	}
	return r, ok
}
