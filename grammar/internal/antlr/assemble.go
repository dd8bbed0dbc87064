// Package antlr makes one grammar of the files that ANTLR would: a parser grammar, its
// lexer, and what those import. It works out the types of the tokens, and the lexer.
package antlr

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/notation"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/nd"
)

// A Grammar is immutable.
type Grammar struct {
	// Files has those that were given, and then those that they name. Their Rules are only those that
	// count, with one that has no alternatives for each token that is only declared.
	Files []*syntax.File

	Lexer *tokenizer.Lexer
	Start string // the likeliest rule

	byName, byLiteral map[string]tokenizer.Type
	tokenRules        []*syntax.Rule // by the index of each in Lexer; nil for a literal of the parser
}

// A unit is a grammar in a file.
type unit struct {
	*syntax.Unit
	file *syntax.File
}

// A rule is one in a file.
type rule struct {
	*syntax.Rule
	file *syntax.File
}

type assembly struct {
	*Grammar
	open       func(file string) (*syntax.File, error)
	ignoreCase bool

	units    []unit // that count, in the order of their rules
	rules    []rule
	named    map[string]rule
	declared map[string]bool // by tokens { }
	lexing   unit            // whose options are the lexer's
}

// Assemble returns the grammar that the first of files begins with. It calls open for
// each that is named and is not among them, with the name of a file and no folder.
func Assemble(files []*syntax.File, ignoreCase bool, open func(file string) (*syntax.File, error)) (*Grammar, error) {
	a := &assembly{Grammar: &Grammar{Files: files}, open: open, ignoreCase: ignoreCase, named: map[string]rule{}, declared: map[string]bool{}}
	if err := a.gather(); err != nil {
		return nil, err
	}
	for _, f := range a.Files {
		f.Rules = nil
	}
	for _, u := range a.units {
		if err := a.takeRules(u); err != nil {
			return nil, err
		}
	}
	if err := a.checkReferences(); err != nil {
		return nil, err
	}
	if err := a.makeLexer(); err != nil {
		return nil, err
	}
	a.warnOfCode()
	a.Start = a.likeliestStart()
	if a.Start == "" {
		return nil, errorAt(a.units[0].file, a.units[0].Name.At, "%s has no parser rule; the name of one begins with a small letter", a.units[0].Name.Text)
	}
	return a.Grammar, nil
}

func errorAt(f *syntax.File, at nd.Span, format string, args ...any) error {
	err := nd.ErrorAt(f.Text, at, fmt.Errorf(format, args...))
	err.File = f.Name
	return err
}

// given returns the first grammar in the files so far that is such.
func (a *assembly) given(such func(*syntax.Unit) bool) (unit, bool) {
	for _, f := range a.Files {
		if i := slices.IndexFunc(f.Units, such); i >= 0 {
			return unit{f.Units[i], f}, true
		}
	}
	return unit{}, false
}

// gather finds the units that count.
func (a *assembly) gather() error {
	first := a.Files[0]
	main, ok := a.given(func(u *syntax.Unit) bool { return u.Kind != "lexer" })
	if !ok {
		name := first.Units[0].Name
		return errorAt(first, name.At, "%s is a lexer grammar; give the parser grammar that has it as its tokenVocab", name.Text)
	}
	a.lexing = main
	if err := a.include(main); err != nil || main.Kind == "" {
		return err
	}
	var err error
	if vocabulary := main.Options["tokenVocab"]; vocabulary != nil {
		a.lexing, err = a.find(main.file, vocabulary)
	} else if lexer, ok := a.given(func(u *syntax.Unit) bool { return u.Kind == "lexer" }); ok {
		a.lexing = lexer
	} else {
		err = errorAt(main.file, main.Name.At, "the parser grammar %s has no lexer; name one by options { tokenVocab = Name; }", main.Name.Text)
	}
	if err != nil {
		return err
	}
	return a.include(a.lexing)
}

// include adds a unit, and then what it imports, depth first.
func (a *assembly) include(u unit) error {
	if slices.Contains(a.units, u) {
		return nil
	}
	a.units = append(a.units, u)
	for _, name := range u.Imports {
		imported, err := a.find(u.file, name)
		if err == nil {
			err = a.include(imported)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// find returns the grammar that a file names. The lexer of a combined grammar X is called XLexer.
func (a *assembly) find(from *syntax.File, name *syntax.Expr) (unit, error) {
	base := name.Text[strings.LastIndexAny(name.Text, `/\`)+1:]
	candidates := slices.Compact([]string{base, strings.TrimSuffix(base, "Lexer")})
	isIt := func(name string) func(*syntax.Unit) bool {
		return func(u *syntax.Unit) bool { return u.Name.Text == name && (name == base || u.Kind == "") }
	}
	for _, candidate := range candidates {
		if u, ok := a.given(isIt(candidate)); ok {
			return u, nil
		}
	}
	var missing error
	for _, candidate := range candidates {
		f, err := a.open(candidate + ".g4")
		switch {
		case errors.Is(err, fs.ErrNotExist):
			missing = cmp.Or(missing, err)
		case err != nil:
			return unit{}, err
		case len(f.Units) == 0:
			return unit{}, errorAt(from, name.At, "%s is not a grammar for ANTLR", f.Name)
		case candidate == base || f.Units[0].Kind == "":
			a.Files = append(a.Files, f)
			return unit{f.Units[0], f}, nil
		}
	}
	return unit{}, errorAt(from, name.At, "the grammar %s is needed: %w", base, missing)
}

// takeRules adds those of a unit that no earlier one has.
func (a *assembly) takeRules(u unit) error {
	own := map[string]*syntax.Rule{}
	for _, r := range u.Rules {
		if first := own[r.Name]; first != nil {
			return errorAt(u.file, r.At, "%s is defined twice, here and on line %d", r.Name, 1+strings.Count(u.file.Text[:first.At.Start], "\n"))
		}
		own[r.Name] = r
		if _, overridden := a.named[r.Name]; !overridden {
			a.add(rule{r, u.file})
		}
	}
	return nil
}

func (a *assembly) add(r rule) {
	a.named[r.Name], a.rules, r.file.Rules = r, append(a.rules, r), append(r.file.Rules, r.Rule)
}

// checkReferences also makes the rules for the tokens that are only declared.
func (a *assembly) checkReferences() error {
	for _, u := range a.units {
		for _, name := range u.Tokens {
			a.declared[name.Text] = true
			if _, defined := a.named[name.Text]; !defined && notation.IsTokenName(name.Text) {
				a.add(rule{&syntax.Rule{Name: name.Text, At: name.At, Body: syntax.New(syntax.Alt), Token: true}, u.file})
			}
		}
	}
	for _, r := range a.rules {
		for e := range r.Body.All() {
			target, defined := a.named[e.Text]
			switch {
			case e.Kind != syntax.Name:
			case r.Token && !notation.IsTokenName(e.Text):
				return errorAt(r.file, e.At, "the lexer rule %s cannot use %s, whose name is that of a parser rule", r.Name, e.Text)
			case !r.Token && defined && a.isOnlyFragment(target):
				warn(r.file, e.At, e.Text+" is a fragment, so it is never a token, and matches nothing here")
			}
		}
	}
	return nil
}

func (a *assembly) isOnlyFragment(r rule) bool {
	return r.Lexer != nil && r.Lexer.Fragment && !a.declared[r.Name]
}

func warn(f *syntax.File, at nd.Span, text string) {
	f.Warnings = append(f.Warnings, syntax.Warning{At: at, Text: text})
}

func (a *assembly) warnOfCode() {
	first := slices.IndexFunc(a.units, func(u unit) bool { return u.Code != nil })
	if first < 0 {
		return
	}
	text := "code is skipped, here and elsewhere; if it steers the lexer or the parser, tokens and trees may differ from ANTLR's"
	if slices.ContainsFunc(a.units, func(u unit) bool { return u.Predicates }) {
		text = "code is skipped and predicates count as true, here and elsewhere; so an input may have other tokens or more parses than in ANTLR, or none"
	}
	at := *a.units[first].Code
	at.End = min(at.End, at.Start+strings.IndexByte(a.units[first].file.Text[at.Start:]+"\n", '\n'))
	warn(a.units[first].file, at, text)
}

// likeliestStart returns the first rule that has an EOF and that no other uses, or else the first rule. ANTLR has no start.
func (a *assembly) likeliestStart() string {
	used := map[string]bool{}
	var parserRules []rule
	for _, r := range a.rules {
		if r.Token {
			continue
		}
		parserRules = append(parserRules, r)
		for e := range r.Body.All() {
			used[e.Text] = used[e.Text] || e.Kind == syntax.Name && e.Text != r.Name
		}
	}
	for _, r := range parserRules {
		for e := range r.Body.All() {
			if e.Kind == syntax.Not && !used[r.Name] {
				return r.Name
			}
		}
	}
	if len(parserRules) == 0 {
		return ""
	}
	return parserRules[0].Name
}
