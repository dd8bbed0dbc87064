package grammar

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// A rule is all the definitions of one name in one file. It may also stand for
// a name that has none, for a Plug, or for a use of a rule with parameters.
type rule struct {
	index        int32
	name         string
	file         *syntax.File
	at           nd.Span
	alternatives []*syntax.Expr
	costs        map[int]cost // by alternative
	params       []string
	token        bool
	extension    bool // its file only adds to it, with =/

	hasProse bool  // in some part that it needs
	partOf   *rule // that spells it in passing, if it is a token with no name

	builtIn   bool // into the notation
	undefined bool
	plugged   *nd.Text[any]
	generic   *rule // that it is a use of
}

// written reports whether r is a rule that the user's files have.
func (r *rule) written() bool { return r.file != nil && !r.builtIn && !r.undefined && r.generic == nil }

// inProse reports whether r only describes what it should be.
func (r *rule) inProse() bool {
	return len(r.alternatives) == 1 && r.alternatives[0].Kind == syntax.Prose
}

// expressions yields every expression in the alternatives of r, each before those within it.
func (r *rule) expressions(yield func(*syntax.Expr) bool) {
	for _, alternative := range r.alternatives {
		for e := range alternative.All() {
			if !yield(e) {
				return
			}
		}
	}
}

// A linker works out which rule each name means.
type linker struct {
	*Grammar
	ctx              context.Context
	optional, copied int // see checkSize
	plugs            []*rule
	undefined        map[string]*rule
	instances        map[instance]*rule
}

func (g *Grammar) link(s *settings) error {
	l := &linker{Grammar: g, ctx: s.ctx, undefined: map[string]*rule{}, instances: map[instance]*rule{}}
	lexed := s.lexed
	g.foldCase, g.comments = s.foldCase, s.comments
	if slices.ContainsFunc(s.comments, func(c syntax.Comment) bool { return c.Open == "" }) {
		return errors.New("a comment needs something to open it")
	}
	for _, f := range g.files {
		lexed, g.foldCase, g.comments = lexed || f.Lexed, g.foldCase || f.FoldCase, append(g.comments, f.Comments...)
		if err := l.collect(f); err != nil {
			return err
		}
		for _, w := range f.Warnings {
			g.warnings = append(g.warnings, problem{Doubt, f, w.At, "", w.Text})
		}
	}
	for _, f := range g.files {
		if f.Library != nil && g.scopes[f.Library] == nil {
			if err := l.collect(f.Library); err != nil {
				return err
			}
		}
	}
	l.joinExtensions()
	for _, p := range s.plugs {
		l.plugs = append(l.plugs, l.add(&rule{name: p.name, plugged: &p.parser, token: true}))
	}
	// Rules with parameters are resolved first, and copied for each use after.
	for _, r := range g.rules {
		if err := l.resolveAll(r); err != nil {
			return err
		}
	}
	if err := l.instantiateAll(); err != nil {
		return err
	}
	g.findOneOrMore()
	g.words = *cmp.Or(s.words, &g.files[0].Words)
	if !s.ignorePrecedence {
		g.levels = levelsOf(g.files[0])
	}
	if err := l.declarations(s, lexed); err != nil {
		return err
	}
	if err := l.linkLexicon(); err != nil {
		return err
	}
	if lexed {
		g.words = false
		l.separateTokens()
	}
	return g.checkExceptions()
}

func (l *linker) add(r *rule) *rule {
	r.index = int32(len(l.rules))
	l.rules = append(l.rules, r)
	return r
}

func key(f *syntax.File, name string) string {
	if f.IgnoreCase {
		return strings.ToLower(name)
	}
	return name
}

func (l *linker) collect(f *syntax.File) error {
	scope := map[string]*rule{}
	l.scopes[f] = scope
	defined := map[*rule]nd.Span{}
	for _, def := range f.Rules {
		r := scope[key(f, def.Name)]
		if r == nil {
			r = l.add(&rule{name: def.Name, file: f, at: def.At, params: def.Params, extension: true, builtIn: !slices.Contains(l.files, f)})
			scope[key(f, def.Name)] = r
		}
		r.extension = r.extension && def.Extends
		if !def.Extends && !f.Merges {
			if first, twice := defined[r]; twice {
				advice := "join them with |"
				if f.Notation == "abnf" {
					advice = "use =/ to add to it"
				}
				return errorAt(f, def.At, "%s is defined twice, here and on line %d; %s", def.Name, placeOf(f, first).Line, advice)
			}
			defined[r] = def.At
		}
		if err := l.collectCosts(r, def.Body.Parts(syntax.Alt)); err != nil {
			return err
		}
		r.alternatives, r.token = append(r.alternatives, def.Body.Parts(syntax.Alt)...), r.token || def.Token
		r.hasProse = r.hasProse || l.prose([]*syntax.Expr{def.Body}, nil) != nil
	}
	return nil
}

// joinExtensions makes what a file adds to a rule of another file, or to a core
// rule, one more alternative of that rule. It stays a rule of its own, since
// its names and its spans are those of its own file.
func (l *linker) joinExtensions() {
	for _, r := range l.rules {
		if !r.extension {
			continue
		}
		base := l.extendedBy(r)
		if base == nil {
			l.warnings = append(l.warnings, problem{Doubt, r.file, r.at, r.name, "this adds to " + r.name + ", which no file defines with =; it has only what is added"})
			continue
		}
		use := &syntax.Expr{Kind: syntax.Name, Text: r.name, At: base.at}
		base.alternatives, l.targets[use] = append(base.alternatives, use), r
		l.scopes[r.file][key(r.file, r.name)], r.name = base, base.name
	}
}

func (l *linker) extendedBy(r *rule) *rule {
	for _, f := range append(slices.Clone(l.files), r.file.Library) {
		if base := l.scopes[f][key(f, r.name)]; base != nil && !base.extension && !base.inProse() && base.params == nil {
			return base
		}
	}
	return nil
}

func errorAt(f *syntax.File, at nd.Span, format string, args ...any) error {
	err := nd.ErrorAt(f.Text, at, fmt.Errorf(format, args...))
	err.File = f.Name
	return err
}

// find returns what name means in f: a Plug, f's own rule, another file's, or
// one that f's notation has built in. A rule with prose gives way to another.
func (l *linker) find(f *syntax.File, name string) *rule {
	own := l.scopes[f][key(f, name)]
	for _, plugged := range l.plugs {
		if key(f, plugged.name) == key(f, name) {
			return plugged
		}
	}
	if own != nil && !own.hasProse {
		return own
	}
	if other := l.elsewhere(f, name); other != nil && (own == nil || own.inProse() || !other.hasProse) {
		return other
	}
	if own == nil && f.Library != nil {
		return l.scopes[f.Library][key(f.Library, name)]
	}
	return own
}

func (l *linker) elsewhere(f *syntax.File, name string) *rule {
	for _, other := range l.files {
		if r := l.scopes[other][key(other, name)]; other != f && r != nil && !r.inProse() {
			return r
		}
	}
	return nil
}

func (l *linker) resolveAll(r *rule) (err error) {
	for e := range r.expressions {
		switch {
		case e.Kind == syntax.Name && l.targets[e] == nil && !slices.Contains(r.params, e.Text):
			err = l.resolveName(r.file, e)
		case e.Kind == syntax.Prose:
			// RFCs refer to one another as in <host, see [URI], Section 3.2.2>.
			name, _, _ := strings.Cut(e.Text, ",")
			if target := l.elsewhere(r.file, name); target != nil && target.params == nil {
				l.targets[e] = target
			}
		case e.Kind == syntax.Regexp:
			err = l.compileRegexp(r.file, e)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *linker) resolveName(f *syntax.File, e *syntax.Expr) error {
	target := cmp.Or(l.find(f, e.Text), l.undefined[e.Text])
	if target == nil {
		target = l.add(&rule{name: e.Text, file: f, at: e.At, undefined: true})
		l.undefined[e.Text] = target
	}
	if len(e.Kids) != len(target.params) && !target.undefined {
		return errorAt(f, e.At, "%s takes %d arguments, not %d", e.Text, len(target.params), len(e.Kids))
	}
	l.targets[e] = target
	return nil
}

func (l *linker) compileRegexp(f *syntax.File, e *syntax.Expr) error {
	if _, done := l.regexps[e.Text]; done {
		return nil
	}
	l.regexps[e.Text] = nd.Regexp(e.Text)
	_, err := l.regexps[e.Text].Parse("")
	if bad, ok := errors.AsType[*nd.GrammarError](err); ok {
		return errorAt(f, e.At, "%s", strings.TrimPrefix(bad.Reason, "Regexp: "))
	}
	return l.ctx.Err()
}

// declarations finds the start, the skip rule and the tokens. A specification that
// assumes a lexer may have its skip rule from the file that supplies its tokens.
func (l *linker) declarations(s *settings, lexed bool) (err error) {
	main := l.files[0]
	l.start, err = l.declared(main, s.start, main.Start)
	if err == nil {
		l.skip, err = l.declared(main, s.skip, main.Skip)
	}
	for _, f := range l.files[1:] {
		if err == nil && l.skip == nil && lexed {
			l.skip, err = l.declared(f, "", f.Skip)
		}
	}
	if err == nil && l.start == nil {
		first := slices.IndexFunc(main.Rules, func(r *syntax.Rule) bool { return r.Params == nil && r.Name != "@pass" })
		l.start, err = l.declared(main, main.Rules[max(first, 0)].Name, nil)
	}
	if err != nil {
		return err
	}
	for _, name := range s.tokens {
		r, err := l.declared(main, name, &syntax.Expr{})
		if err != nil {
			return err
		}
		r.token = true
	}
	for _, f := range l.files {
		for _, name := range f.Tokens {
			r, err := l.declared(f, "", name)
			if err != nil {
				return err
			}
			r.token = true
		}
	}
	return nil
}

// declared returns the rule that an option names or, if that is "", the one that a
// declaration in f does. It returns nil if there is neither.
func (l *linker) declared(f *syntax.File, option string, declaration *syntax.Expr) (*rule, error) {
	if option == "" && declaration == nil {
		return nil, nil
	}
	name := option
	if option == "" {
		name = declaration.Text
	}
	switch r := cmp.Or(l.find(f, name), l.find(f, strings.Trim(name, "<>"))); {
	case r == nil && option == "":
		return nil, errorAt(f, declaration.At, "there is no rule %s%s", name, l.suggest(name))
	case r == nil:
		return nil, fmt.Errorf("%s: there is no rule %s%s", f.Name, name, l.suggest(name))
	case r.params != nil:
		return nil, fmt.Errorf("%s: rule %s needs arguments", f.Name, name)
	default:
		return r, nil
	}
}

// named returns a rule of that name, from the first file that has one.
func (g *Grammar) named(name string) *rule {
	for _, f := range g.files {
		if r := g.scopes[f][key(f, name)]; r != nil {
			return r
		}
	}
	if i := slices.IndexFunc(g.rules, func(r *rule) bool { return r.name == name && !r.undefined }); i >= 0 {
		return g.rules[i]
	}
	return nil
}
