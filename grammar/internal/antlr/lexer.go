package antlr

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/graph"
)

// TypeOf returns the type of the token that a name or a literal in a parser rule stands for.
func (g *Grammar) TypeOf(e *syntax.Expr) (t tokenizer.Type, ok bool) {
	switch e.Kind {
	case syntax.Literal:
		t, ok = g.byLiteral[e.Text]
	case syntax.Name:
		t, ok = g.byName[e.Text]
	}
	return t, ok
}

// Shadowed returns the lexer rules that never win.
func (g *Grammar) Shadowed() (rules []*syntax.Rule) {
	for i, r := range g.tokenRules {
		if r != nil && g.Lexer.Shadowed(i) {
			rules = append(rules, r)
		}
	}
	return rules
}

// A lexerMaker numbers the types, modes and channels, and lowers the lexer rules.
type lexerMaker struct {
	*assembly
	types           []tokenizer.Definition
	modes, channels []string
	rules           []tokenizer.Rule
	patterns        map[string]*graph.Node
	chars           map[[2]rune]*graph.Node
	continued       map[string]bool // the modes that a more leads to
}

func (a *assembly) makeLexer() error {
	m := &lexerMaker{assembly: a, types: []tokenizer.Definition{tokenizer.Invalid: {}, tokenizer.EOF: {Name: "EOF"}},
		modes: []string{"DEFAULT_MODE"}, channels: []string{"DEFAULT_TOKEN_CHANNEL", "HIDDEN"},
		continued: map[string]bool{}, patterns: map[string]*graph.Node{}, chars: map[[2]rune]*graph.Node{}}
	a.byName, a.byLiteral = map[string]tokenizer.Type{"EOF": tokenizer.EOF}, map[string]tokenizer.Type{}
	m.numberTypes()
	m.numberUndefined()
	if err := m.addLiterals(); err != nil {
		return err
	}
	for _, u := range a.units {
		for _, channel := range u.Channels {
			number(&m.channels, channel.Text)
		}
		for _, mode := range u.Modes {
			number(&m.modes, mode.Text)
		}
	}
	for _, r := range a.rules {
		if r.Lexer == nil {
			continue
		}
		pattern := m.pattern(r.Name)
		pattern.Kids = []*graph.Node{m.lower(r.Body, m.foldsCase(r.Lexer.Options))}
		if !r.Lexer.Fragment {
			if err := m.addRule(r, pattern); err != nil {
				return err
			}
		}
	}
	if max(len(m.types), len(m.channels)) > tokenizer.MaxTypes {
		return fmt.Errorf("%s: a grammar may have %d types of token at most", a.Files[0].Name, tokenizer.MaxTypes)
	}
	a.Lexer = tokenizer.New(m.types, m.channels, len(m.modes), m.rules)
	return nil
}

// number returns the place of a name in a list, to which it adds that if need be.
func number(names *[]string, name string) int {
	if !slices.Contains(*names, name) {
		*names = append(*names, name)
	}
	return slices.Index(*names, name)
}

// literalOf returns the text of a lexer rule that is just a literal, or "".
func literalOf(r rule) string {
	if r.Lexer == nil || r.Body.Kind != syntax.Seq || len(r.Body.Kids) != 1 || r.Body.Kids[0].Kind != syntax.Literal {
		return ""
	}
	return r.Body.Kids[0].Text
}

// numberTypes puts the keywords last, so that a name stands for both where either would do.
func (m *lexerMaker) numberTypes() {
	retyped := map[string]bool{} // so that it has other texts too
	for _, r := range m.assembly.rules {
		if r.Lexer == nil {
			continue
		}
		m.findContinued(r.Lexer)
		for _, c := range r.Lexer.Commands {
			if c.Name.Text == "type" && c.Argument != nil && literalOf(r) != literalOf(cmp.Or(m.named[c.Argument.Text], r)) {
				retyped[c.Argument.Text] = true
			}
		}
	}
	for _, literals := range []bool{false, true} {
		for _, r := range m.assembly.rules {
			d := tokenizer.Definition{Name: r.Name, Literal: literalOf(r)}
			if r.Lexer != nil && r.Lexer.Fragment {
				d.Literal = ""
			}
			if !r.Token || m.isOnlyFragment(r) || literals != (d.Literal != "") {
				continue
			}
			m.byName[r.Name] = tokenizer.Type(len(m.types))
			if _, known := m.byLiteral[d.Literal]; literals && !known {
				m.byLiteral[d.Literal] = m.byName[r.Name]
			}
			if retyped[r.Name] || literals && m.continued[r.Lexer.Mode] {
				d.Literal = ""
			}
			m.types = append(m.types, d)
		}
	}
}

// numberUndefined gives a type that no token has to each name without a rule, so that errors can name it.
func (m *lexerMaker) numberUndefined() {
	for _, r := range m.assembly.rules {
		for e := range r.Body.All() {
			_, defined := m.named[e.Text]
			if _, known := m.byName[e.Text]; e.Kind == syntax.Name && !r.Token && !defined && !known {
				m.byName[e.Text], m.types = tokenizer.Type(len(m.types)), append(m.types, tokenizer.Definition{Name: e.Text + " (not defined)"})
			}
		}
	}
}

// findContinued notes the modes in which a rule may match only the end of its token.
func (m *lexerMaker) findContinued(r *syntax.LexerRule) {
	mode, more := r.Mode, false
	for _, c := range r.Commands {
		more = more || c.Name.Text == "more"
		if c.Argument != nil && (c.Name.Text == "mode" || c.Name.Text == "pushMode") {
			mode = c.Argument.Text
		}
	}
	m.continued[mode] = m.continued[mode] || more
}

// addLiterals makes a token of each literal of the parser that no lexer rule is. Those come before the
// rules. They are sorted, so that to reorder the parser's rules leaves the lexer as it is.
func (m *lexerMaker) addLiterals() error {
	type literal struct {
		*syntax.Expr
		source string
	}
	var literals []literal
	for _, r := range m.assembly.rules {
		for e := range r.Body.All() {
			if _, known := m.byLiteral[e.Text]; r.Token || e.Kind != syntax.Literal || known {
				continue
			}
			if m.lexing.Kind != "" {
				return errorAt(r.file, e.At, "no rule of the lexer %s is just %s, so the parser cannot name a token by that", m.lexing.Name.Text, r.file.Source(e))
			}
			m.byLiteral[e.Text], literals = tokenizer.Invalid, append(literals, literal{e, r.file.Source(e)})
		}
	}
	slices.SortStableFunc(literals, func(a, b literal) int { return strings.Compare(strings.ToLower(a.Text), strings.ToLower(b.Text)) })
	for _, l := range literals {
		m.byLiteral[l.Text] = tokenizer.Type(len(m.types))
		m.rules = append(m.rules, tokenizer.Rule{Pattern: m.lower(l.Expr, m.foldsCase(nil)), Type: m.byLiteral[l.Text]})
		m.types, m.tokenRules = append(m.types, tokenizer.Definition{Name: l.source, Literal: l.Text}), append(m.tokenRules, nil)
	}
	return nil
}

func (m *lexerMaker) foldsCase(options map[string]*syntax.Expr) bool {
	option := cmp.Or(options["caseInsensitive"], m.lexing.Options["caseInsensitive"])
	return option != nil && option.Text == "true" || m.ignoreCase
}

func (m *lexerMaker) addRule(r rule, pattern *graph.Node) error {
	made := tokenizer.Rule{Pattern: pattern, Type: m.byName[r.Name], Mode: max(slices.Index(m.modes, r.Lexer.Mode), 0)}
	for _, c := range r.Lexer.Commands {
		if c.Name.Text == "channel" && c.Argument != nil && !slices.Contains(m.channels, c.Argument.Text) && !unicode.IsDigit(rune(c.Argument.Text[0])) {
			warn(r.file, c.Argument.At, "there is no channel "+c.Argument.Text+"; it is taken for a hidden one")
		}
		if err := m.apply(&made, c); err != nil {
			return errorAt(r.file, cmp.Or(c.Argument, c.Name).At, "%w", err)
		}
	}
	m.rules, m.tokenRules = append(m.rules, made), append(m.tokenRules, r.Rule)
	return nil
}

var takesArgument = map[string]bool{"skip": false, "more": false, "popMode": false, "type": true, "channel": true, "mode": true, "pushMode": true}

func (m *lexerMaker) apply(r *tokenizer.Rule, c syntax.Command) error {
	name := c.Name.Text
	switch takes, known := takesArgument[name]; {
	case !known:
		return fmt.Errorf("there is no command %s; there are skip, more, type, channel, mode, pushMode and popMode", name)
	case takes && c.Argument == nil:
		return fmt.Errorf("%s needs an argument", name)
	case !takes && c.Argument != nil:
		return fmt.Errorf("%s takes no argument", name)
	}
	switch name {
	case "skip":
		r.Outcome = tokenizer.Skip
	case "more":
		r.Outcome = tokenizer.More
	case "popMode":
		r.Changes = append(r.Changes, tokenizer.Change{Pop: true})
	case "type":
		t, ok := m.byName[c.Argument.Text]
		if !ok {
			return fmt.Errorf("there is no token %s; a rule or tokens { } must name it", c.Argument.Text)
		}
		r.Outcome, r.Type = tokenizer.Emit, t
	case "channel":
		n, err := strconv.Atoi(c.Argument.Text)
		r.Channel = n
		if err != nil || n > 1 {
			r.Channel = number(&m.channels, c.Argument.Text)
		}
	default:
		mode, err := strconv.Atoi(c.Argument.Text)
		if err != nil {
			mode = slices.Index(m.modes, c.Argument.Text)
		}
		if mode < 0 || mode >= len(m.modes) {
			return fmt.Errorf("there is no mode %s", c.Argument.Text)
		}
		r.Changes = append(r.Changes, tokenizer.Change{Mode: mode, Push: name == "pushMode"})
	}
	return nil
}

func (m *lexerMaker) pattern(name string) *graph.Node {
	if m.patterns[name] == nil {
		m.patterns[name] = graph.Named(graph.Rule, name, graph.New(graph.Fail)) // unless it is defined
	}
	return m.patterns[name]
}

func (m *lexerMaker) lower(e *syntax.Expr, fold bool) *graph.Node {
	var kids []*graph.Node
	switch e.Kind {
	case syntax.Name:
		return m.pattern(e.Text)
	case syntax.Not:
		return graph.New(graph.End)
	case syntax.Class:
		return graph.Detailed(graph.Char, graph.Detail{Class: classOf(e, fold)})
	case syntax.Literal:
		for _, r := range e.Text {
			kids = append(kids, m.char(r, fold))
		}
	}
	for _, kid := range e.Kids {
		kids = append(kids, m.lower(kid, fold))
	}
	switch {
	case e.Kind == syntax.Alt:
		return graph.New(graph.Alt, kids...)
	case e.Kind != syntax.Repeat:
		return graph.New(graph.Seq, kids...)
	case e.Max != 1:
		return graph.Detailed(graph.Repeat, graph.Detail{Min: e.Min, Max: e.Max, Lazy: e.Lazy}, kids...)
	case e.Lazy:
		return graph.Detailed(graph.Alt, graph.Detail{Lazy: true}, graph.New(graph.Empty), kids[0])
	}
	return graph.New(graph.Alt, kids[0], graph.New(graph.Empty))
}

func (m *lexerMaker) char(r rune, fold bool) *graph.Node {
	key := [2]rune{r, r}
	if fold {
		key = [2]rune{unicode.ToLower(r), unicode.ToUpper(r)}
	}
	if m.chars[key] == nil {
		m.chars[key] = graph.Detailed(graph.Char, graph.Detail{Class: graph.Union(graph.Range{Lo: key[0], Hi: key[0]}, graph.Range{Lo: key[1], Hi: key[1]})})
	}
	return m.chars[key]
}

// classOf folds a range only if its ends are of one case, and as far apart in the other.
func classOf(e *syntax.Expr, fold bool) *graph.Class {
	if !fold {
		return &graph.Class{Ranges: e.Ranges}
	}
	ranges := slices.Clone(e.Set.Properties)
	for _, r := range e.Set.Ranges {
		lower, upper := graph.Range{Lo: unicode.ToLower(r.Lo), Hi: unicode.ToLower(r.Hi)}, graph.Range{Lo: unicode.ToUpper(r.Lo), Hi: unicode.ToUpper(r.Hi)}
		if (lower.Lo == r.Lo) == (lower.Hi == r.Hi) && lower.Hi-lower.Lo == upper.Hi-upper.Lo {
			ranges = append(ranges, lower, upper)
		} else {
			ranges = append(ranges, r)
		}
	}
	if e.Set.Negated {
		return graph.Union(ranges...).Complement()
	}
	return graph.Union(ranges...)
}
