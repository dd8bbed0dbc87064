package grammar

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/ambi/ambi/grammar/internal/antlr"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// This file finds the files of a grammar for ANTLR, and has what check says only of one.

// A folder opens a file beside the grammar's own, and says what messages are to call it.
type folder func(base string) (f fs.File, name string, err error)

// folderOf follows no link out of the folder.
func folderOf(file string) folder {
	return func(base string) (fs.File, string, error) {
		f, err := os.OpenInRoot(filepath.Dir(file), base)
		return f, filepath.Join(filepath.Dir(file), base), err
	}
}

func folderIn(fsys fs.FS, file string) folder {
	return func(base string) (fs.File, string, error) {
		name := path.Join(path.Dir(file), base)
		f, err := fsys.Open(name)
		return f, name, err
	}
}

// readAll stops soon after the length that is refused.
func readAll(f fs.File, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, maxFile+1))
}

// A missingError says where a grammar would have to be.
type missingError string

func (e missingError) Error() string { return string(e) }

func (missingError) Is(target error) bool { return target == fs.ErrNotExist }

func (s *settings) sibling(base string) (*syntax.File, error) {
	if s.folder == nil {
		return nil, missingError("put it after this one in the same text, or give it as another file")
	}
	f, name, err := s.folder(base)
	data, err := readAll(f, err)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, missingError(fmt.Sprintf("there is no %s, and no other folder is searched; put it there, or give it as another file", name))
	} else if err != nil {
		return nil, err
	}
	return file{name, data}.read(s)
}

// assemble gives g the files that count, if it is for ANTLR.
func (g *Grammar) assemble(s *settings) (err error) {
	isANTLR := func(f *syntax.File) bool { return f.Units != nil }
	if !slices.ContainsFunc(g.files, isANTLR) {
		return nil
	}
	switch name := g.files[0].Name; {
	case slices.ContainsFunc(g.files, func(f *syntax.File) bool { return !isANTLR(f) }):
		return fmt.Errorf("%s: a grammar for ANTLR goes only with others for ANTLR, since it has a lexer of its own", name)
	case s.skip != "" || s.tokens != nil || s.comments != nil || s.plugs != nil || s.words != nil && *s.words:
		return fmt.Errorf("%s: a grammar for ANTLR has a lexer of its own, so it takes no words, tokens, comments, plugs or rule to skip", name)
	}
	g.antlr, err = antlr.Assemble(g.files, s.foldCase, s.sibling)
	if err != nil {
		return err
	}
	g.files, g.ignoresPrecedence, s.lexed = g.antlr.Files, s.ignorePrecedence, false
	g.files[0].Start = &syntax.Expr{Kind: syntax.Name, Text: g.antlr.Start}
	return nil
}

// checkLexer refuses what the lexer cannot run.
func (g *Grammar) checkLexer() error {
	if g.start.token {
		return fmt.Errorf("%s: %s is a lexer rule, so it cannot be the start", g.files[0].Name, g.start.name)
	}
	plain := g.plain()
	for _, symbols := range plain.LeftRecursion(plain.Nullable()) {
		if i := int(slices.Min(symbols)); i < len(g.rules) && g.rules[i].token {
			return errorAt(g.rules[i].file, g.rules[i].at, "the lexer rule %s can begin with itself, which only a parser rule may; use * or +", g.rules[i].name)
		}
	}
	return nil
}

func (g *Grammar) findLexerFaults() (problems []problem) {
	if g.antlr == nil {
		return nil
	}
	lacking := func(r *rule) bool {
		reached := g.plain().Reachable(r.symbol())
		return slices.ContainsFunc(g.rules, func(used *rule) bool { return used.undefined && reached[used.index] })
	}
	for _, def := range g.antlr.Shadowed() {
		if r := g.named(def.Name); !lacking(r) {
			problems = append(problems, r.problem(Unreachable, r.at, " is never a token: an earlier rule, or a literal of the parser, matches all that it does"))
		}
	}
	nullable := g.plain().Nullable()
	for _, f := range g.files {
		for _, def := range f.Rules {
			if r := g.named(def.Name); def.Lexer != nil && !def.Lexer.Fragment && def.Lexer.Commands == nil && nullable[r.index] > 0 && !hasEOF(def) {
				problems = append(problems, r.problem(EmptyRepetition, r.at, " can match nothing, which is no token; use + in place of *"))
			}
		}
	}
	return problems
}

func hasEOF(r *syntax.Rule) bool {
	return (&syntax.File{Rules: []*syntax.Rule{r}}).Has(func(e *syntax.Expr) bool { return e.Kind == syntax.Not })
}
