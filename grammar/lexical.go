package grammar

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// An inference works out which rules are lexical, where a specification leaves
// that to its readers. docs/tokens.md lists what it goes by.
type inference struct {
	*Grammar
	profiles     map[*syntax.Expr]profile
	ruleProfiles map[*rule]profile
	current      *rule // whose profile is being found

	byCapitals bool // a name in capitals is a token's
}

func (g *Grammar) newInference() *inference {
	n := &inference{Grammar: g, profiles: map[*syntax.Expr]profile{}, ruleProfiles: map[*rule]profile{}}
	n.byCapitals = strings.ContainsFunc(g.start.name, unicode.IsLower)
	return n
}

func inCapitals(name string) bool {
	return utf8.RuneCountInString(name) > 1 && strings.ContainsFunc(name, unicode.IsUpper) && !strings.ContainsFunc(name, unicode.IsLower)
}

// isLexical reports whether r, which has profile s, is a token.
func (n *inference) isLexical(r *rule, s profile) bool {
	switch {
	case r.hasLexicon():
		return r.token
	case r.undefined, s.all == charSet{}:
		return false
	case r.token:
		return true
	case r == n.start, s.recursive:
		return false
	case n.byCapitals && inCapitals(r.name) && !n.hasWords(r):
		return true
	}
	return n.isNumber(r, s) || n.spellsAll(r.alternatives)
}

// hasWords reports whether r has a keyword beside something else, as no token does.
func (n *inference) hasWords(r *rule) bool {
	return slices.ContainsFunc(r.alternatives, func(e *syntax.Expr) bool {
		parts := e.Parts(syntax.Seq)
		return slices.ContainsFunc(parts, isKeyword) && slices.ContainsFunc(parts, n.isName)
	})
}

// isKeyword reports whether e is a literal of several letters.
func isKeyword(e *syntax.Expr) bool {
	return e.Kind == syntax.Literal && utf8.RuneCountInString(e.Text) > 1 &&
		!strings.ContainsFunc(e.Text, func(r rune) bool { return !unicode.IsLetter(r) && r != '_' })
}

// isName reports whether e is a token that can begin with many letters.
func (n *inference) isName(e *syntax.Expr) bool {
	s, target := n.profileOf(e), n.targets[e]
	return target != nil && target.token && !s.single && s.first.common(letterSet) >= manyLetters
}

// spellsAll reports whether some alternatives make up a token from characters.
func (n *inference) spellsAll(arms []*syntax.Expr) bool {
	spelt := false
	for _, e := range arms {
		switch {
		case n.spells(e):
			spelt = true
		case !n.profileOf(e).single && !e.IsEmpty() && !n.profileOf(e).all.only(digitSet):
			return false
		}
	}
	return spelt
}

// spells reports whether e makes up a token from characters.
func (n *inference) spells(e *syntax.Expr) bool {
	switch {
	case n.profileOf(e).recursive:
		return false
	case e.Kind == syntax.Regexp:
		return true
	case e.Kind == syntax.Except:
		target := n.targets[e.Kids[0]]
		return target != nil && target.token || n.spells(e.Kids[0])
	case e.Kind == syntax.Alt:
		return n.spellsAll(e.Kids)
	case e.Kind == syntax.Repeat:
		return n.isRun(e) || e.Max == 1 && n.spells(e.Kids[0])
	case e.Kind != syntax.Seq || len(e.Kids) == 0:
		return false
	}
	return n.stringLength(e.Kids) == len(e.Kids) || n.joinsCharacters(e) && !n.isPhrase(e.Kids)
}

// isRun reports whether e repeats letters, digits or blanks.
func (n *inference) isRun(e *syntax.Expr) bool {
	if e.Kind != syntax.Repeat || e.Max == 0 || e.Max == 1 {
		return false
	}
	s := n.profileOf(e.Kids[0])
	return (s.letter || s.all.only(spaceSet)) && !s.recursive && !s.self
}

// isCharacters reports whether e is a letter or a digit, or a run of them.
func (n *inference) isCharacters(e *syntax.Expr) bool {
	s := n.profileOf(e)
	if target := n.targets[e]; target != nil && target.token && !s.single || s.recursive {
		return false
	}
	return s.letter || e.Kind == syntax.Class && s.all.only(wordSet)
}

// joinsCharacters reports whether e itself, and not a rule in it, puts characters side by side.
func (n *inference) joinsCharacters(e *syntax.Expr) bool {
	goesOn := func(e *syntax.Expr) bool { return n.isCharacters(e) || n.profileOf(e).self && len(e.Kids) < 2 }
	for inner := range e.All() {
		if n.isRun(inner) {
			return true
		}
		for i := 1; inner.Kind == syntax.Seq && i < len(inner.Kids); i++ {
			a, b := inner.Kids[i-1], inner.Kids[i]
			if n.isCharacters(a) && goesOn(b) || goesOn(a) && n.isCharacters(b) {
				return true
			}
		}
	}
	return false
}

// isPhrase reports whether some parts have a keyword, a name or punctuation among
// them. Brackets around any text, as in a comment, do not count.
func (n *inference) isPhrase(parts []*syntax.Expr) bool {
	if len(parts) == 3 && n.isRun(parts[1]) && n.profileOf(parts[1]).all.common(spaceSet) > 0 && !isKeyword(parts[0]) {
		return false
	}
	return slices.ContainsFunc(parts, n.setsApart)
}

func (n *inference) setsApart(e *syntax.Expr) bool {
	if n.isCharacters(e) {
		return false
	}
	return isKeyword(e) || n.isName(e) || n.profileOf(e).all.only(separatorSet) || slices.ContainsFunc(e.Kids, n.setsApart)
}

// stringLength returns how many of parts are a string in quotes, or 0. A string
// may have a letter before it, and be continued in more quotes, as SQL's may.
func (n *inference) stringLength(parts []*syntax.Expr) int {
	open := 0
	if s := n.profileOf(parts[0]); len(parts) > 1 && s.all.only(letterSet) && !s.varied && !isKeyword(parts[0]) && n.targets[parts[0]] == nil {
		open = 1
	}
	quote := n.profileOf(parts[open])
	if !quote.all.only(quoteSet) || quote.nullable {
		return 0
	}
	for i := open + 1; i < len(parts) && !n.profileOf(parts[i]).recursive; i++ {
		if n.profileOf(parts[i]).all != quote.all {
			continue
		}
		if rest := parts[i+1:]; len(rest) > 0 && n.continuesString(rest[0], quote.all) {
			return i + 2
		}
		return i + 1
	}
	return 0
}

func (n *inference) continuesString(e *syntax.Expr, quote charSet) bool {
	s := n.profileOf(e)
	return s.nullable && s.last == quote && s.first.common(spaceSet) > 0 && !s.recursive
}

// isNumber reports whether r puts a point or an exponent after digits.
func (n *inference) isNumber(r *rule, s profile) bool {
	if !s.first.only(digitSet.or(setOf(".+-"))) || !s.all.only(wordSet.or(setOf(".+-_"))) || s.self {
		return false
	}
	found := false
	for e := range r.expressions {
		if isKeyword(e) || n.isName(e) || e.Kind == syntax.Literal && strings.Contains(e.Text, "..") {
			return false
		}
		for i := 1; e.Kind == syntax.Seq && i < len(e.Kids); i++ {
			before, after := n.profileOf(e.Kids[i-1]), n.profileOf(e.Kids[i])
			found = found || before.last.common(digitSet) > 1 && after.first.only(setOf(".eE"))
		}
	}
	return found
}
