package grammar

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// lexical is what the rules say to a lexer.
type lexical struct {
	tokens []*rule // that the other rules use, as they are met
	traits map[*rule]traits
}

type traits struct {
	keyword  bool // it has a few fixed spellings
	optional bool // it matches the empty string where it is not found
	lineEnd  bool // it is one, which is then no blank
}

// isRequired reports whether r is a token that the lexer has to find, and so is never empty.
func (l *lexical) isRequired(r *rule) bool {
	t, isToken := l.traits[r]
	return isToken && !t.optional
}

// A separation leaves only literals and names in the rules that are not lexical.
// What they spell from characters in passing, such as [0-9]+, is made a rule that
// has no node in a tree.
type separation struct {
	*inference
	linker  *linker
	inline  map[inlineToken]*rule
	visited map[*rule]bool
	todo    []*rule
}

type inlineToken struct {
	file *syntax.File
	text string
}

func (l *linker) separateTokens() {
	l.lexical = &lexical{traits: map[*rule]traits{}}
	s := &separation{inference: l.newInference(), linker: l, inline: map[inlineToken]*rule{}, visited: map[*rule]bool{}}
	if l.lexicon != nil && l.skip != nil {
		s.visit(l.skip)
	}
	for s.visit(l.start); len(s.todo) > 0; s.todo = s.todo[1:] {
		for _, e := range s.todo[0].alternatives {
			s.separate(s.todo[0], e)
		}
	}
}

func (s *separation) visit(r *rule) {
	if s.visited[r] {
		return
	}
	s.visited[r] = true
	profile := s.profileOfRule(r)
	if !r.token {
		s.todo = append(s.todo, r)
		return
	}
	t := traits{keyword: !profile.varied, lineEnd: s.skip == nil && profile.all.only(lineEndSet)}
	t.optional = s.skip == nil && profile.all.only(spaceSet) && !t.lineEnd || slices.ContainsFunc(r.alternatives, isOptional)
	if r.hasLexicon() {
		t.optional = profile.nullable
	}
	s.lexical.tokens, s.lexical.traits[r] = append(s.lexical.tokens, r), t
}

// isOptional reports whether e is meant to match the empty string. A sequence of
// optional parts is not, and a lexer would find no token there.
func isOptional(e *syntax.Expr) bool { return e.IsEmpty() || e.Kind == syntax.Repeat && e.Min == 0 }

func (s *separation) separate(r *rule, e *syntax.Expr) {
	switch target := s.targets[e]; {
	case target != nil:
		s.visit(target)
	case e.Kind == syntax.Peek || e.Kind == syntax.Not || r.hasLexicon():
		s.visitWithin(e)
	case e.Kind == syntax.Literal:
		s.separateWords(r, e)
	case s.isToken(e):
		s.makeToken(r, e)
	case e.Kind == syntax.Except:
		s.separate(r, e.Kids[0])
		s.visitWithin(e.Kids[1])
	default:
		if e.Kind == syntax.Seq && e.Actions == nil {
			e.Kids = s.groupCharacters(r, e.Kids)
		}
		for _, kid := range e.Kids {
			s.separate(r, kid)
		}
	}
}

// visitWithin is for what is only looked at, and is left as it is.
func (s *separation) visitWithin(e *syntax.Expr) {
	for inner := range e.All() {
		if target := s.targets[inner]; target != nil {
			s.visit(target)
		}
	}
}

// isToken reports whether a part of a rule that is not lexical is a token in itself.
func (s *separation) isToken(e *syntax.Expr) bool {
	if e.Kind == syntax.Except {
		return s.spells(e) || s.profileOf(e).single
	}
	if e.Kind == syntax.Seq { // such as a number, but not a sum of numbers
		return s.spells(e) && (s.stringLength(e.Kids) > 0 || s.isNumber(&rule{alternatives: []*syntax.Expr{e}}, s.profileOf(e)) || !s.hasOperator(e))
	}
	return e.Kind == syntax.Class || e.Kind == syntax.Regexp || s.isRun(e)
}

// hasOperator reports whether a sequence has a sign that need not be a prefix or a bracket.
func (s *separation) hasOperator(e *syntax.Expr) bool {
	if len(e.Kids) == 3 && s.isRun(e.Kids[1]) && s.profileOf(e.Kids[1]).all.common(spaceSet) > 0 {
		return false
	}
	return slices.ContainsFunc(e.Kids, func(kid *syntax.Expr) bool {
		profile := s.profileOf(kid)
		return !s.isCharacters(kid) && !profile.all.only(wordSet) && (kid != e.Kids[0] || !profile.nullable)
	})
}

// groupCharacters returns parts, with a token in place of each string and each row of characters.
func (s *separation) groupCharacters(r *rule, parts []*syntax.Expr) (grouped []*syntax.Expr) {
	for len(parts) > 0 {
		n := s.stringLength(parts)
		if n == 0 {
			n = slices.IndexFunc(parts, func(e *syntax.Expr) bool { return !s.isCharacters(e) })
		}
		if n < 0 {
			n = len(parts)
		}
		n = max(n, 1)
		group := syntax.Group(syntax.Seq, parts[:n])
		if n > 1 {
			s.makeToken(r, group)
		}
		grouped, parts = append(grouped, group), parts[n:]
	}
	return grouped
}

// separateWords makes several tokens of a literal such as "ORDER BY".
func (s *separation) separateWords(r *rule, e *syntax.Expr) {
	if s.skip != nil || !strings.ContainsFunc(e.Text, unicode.IsSpace) {
		return
	}
	if words := splitLiteral(e); words != nil {
		*e = syntax.Expr{Kind: syntax.Seq, Kids: words, At: e.At, Prec: e.Prec}
	} else {
		s.makeToken(r, e)
	}
}

// makeToken turns e, which is a part of r, into the name of a token.
func (s *separation) makeToken(r *rule, e *syntax.Expr) {
	body := new(*e)
	body.Prec = nil
	key := inlineToken{r.file, body.String()}
	if s.inline[key] == nil {
		name := key.text
		if body.Kind == syntax.Seq {
			name = r.name
		}
		s.inline[key] = s.linker.add(&rule{name: name, file: r.file, at: e.At, alternatives: []*syntax.Expr{body}, token: true, builtIn: true, partOf: r})
	}
	*e = syntax.Expr{Kind: syntax.Name, Text: key.text, At: e.At, Prec: e.Prec}
	s.targets[e] = s.inline[key]
	s.visit(s.inline[key])
}
