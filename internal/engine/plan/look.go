package plan

// A Look is the symbols that may come next, once Blank is skipped if that is
// not nil. Looking past blanks keeps a choice as sharp as it is without them.
type Look struct {
	Set
	Blank *Blank
}

// Anything allows every symbol.
var Anything = Look{Set: everySymbol}

// Raw returns the symbols that may come next when nothing is skipped.
func (l Look) Raw() Set {
	if l.Blank == nil {
		return l.Set
	}
	return l.Set.Or(l.Blank.First)
}

// Or returns a look that allows what either does.
func (l Look) Or(m Look) Look {
	switch {
	case l.Set == Set{}:
		return m
	case m.Set == Set{}:
		return l
	case l.Blank == m.Blank:
		return Look{l.Set.Or(m.Set), l.Blank}.normal()
	}
	return Look{Set: l.Raw().Or(m.Raw())}
}

// past returns what allows blanks of b, and then l.
func (l Look) past(b *Blank) Look {
	if l.Blank == b { // to skip them twice is to skip them once
		return l
	}
	return Look{l.Raw(), b}.normal()
}

func (l Look) normal() Look {
	if l.Set == everySymbol || l.Set == (Set{}) {
		l.Blank = nil
	}
	return l
}
