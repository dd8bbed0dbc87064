// Package grammar turns a grammar file into an ordinary parser of package nd.
//
// It reads the notations that grammars are published in, and tells which from
// the name or the content: the EBNF of the W3C, of Wirth and of ISO 14977, BNF, ABNF,
// GBNF, yacc, ANTLR's, REx's, NLTK's, and a textbook's arrows. The parser gives a [Tree],
// which [Actions] can turn into a value.
//
// A rule that is not defined, or only in prose, is a warning and matches
// nothing. Another file can supply it ([With]), or a Go parser ([Plug]).
package grammar

import (
	"context"
	"io/fs"
	"os"
	"slices"
	"sync"

	"github.com/ambi/ambi/grammar/internal/antlr"
	"github.com/ambi/ambi/grammar/internal/notation"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/cfg/lr"
	"github.com/ambi/ambi/nd"
)

// A Grammar is immutable, and safe to use from many goroutines.
type Grammar struct {
	files       []*syntax.File
	rules       []*rule
	scopes      map[*syntax.File]map[string]*rule
	targets     map[*syntax.Expr]*rule // by each name in the rules
	regexps     map[string]nd.Text[string]
	start, skip *rule
	words       bool
	foldCase    bool
	comments    []syntax.Comment
	lexical     *lexical            // nil unless it is read by tokens
	lexicon     *lexicon            // nil unless its file has one
	levels      map[string]lr.Level // by operator
	warnings    []problem

	antlr             *antlr.Grammar // nil unless it is for ANTLR
	ignoresPrecedence bool           // then
	ruleParsers       sync.Map       // see operatorReadings

	plain      func() *plainGrammar // to be called only once the rules are final
	edges      func() *edges
	precedence func() *precedence
	parser     func() nd.Text[Tree]
	wordParser func() nd.Parser[[]Word, Tree]
	knows      func() func(Word) bool
}

// Load reads the grammar in a file, as [Read] does. One for ANTLR finds its lexer and
// what it imports in the same folder, and nowhere else.
func Load(path string, opts ...Option) (*Grammar, error) {
	data, err := readAll(os.Open(path))
	if err != nil {
		return nil, err
	}
	return Read(path, data, append(slices.Clip(opts), inFolder(folderOf(path)))...)
}

// LoadFS is [Load] for a file in fsys, such as an [embed.FS].
func LoadFS(fsys fs.FS, path string, opts ...Option) (*Grammar, error) {
	data, err := readAll(fsys.Open(path))
	if err != nil {
		return nil, err
	}
	return Read(path, data, append(slices.Clip(opts), inFolder(folderIn(fsys, path)))...)
}

// Read reads a grammar, which messages call name. It may be in UTF-8, UTF-16,
// UTF-32 or another [Encoding], and may be a whole RFC or page that has rules
// in it. A mistake at some place in it is a [*nd.SyntaxError]. It opens no file.
//
// A grammar may be up to 16 MiB long, have a million words and signs, and be
// nested 1,000 deep. Its counts may be up to 100,000, and those of the optional
// rounds may add up to twice that.
func Read(name string, data []byte, opts ...Option) (*Grammar, error) {
	s := settings{ctx: context.Background()}
	for _, o := range opts {
		if o.apply != nil {
			o.apply(&s)
		}
	}
	g := &Grammar{scopes: map[*syntax.File]map[string]*rule{}, targets: map[*syntax.Expr]*rule{}, regexps: map[string]nd.Text[string]{}}
	for _, next := range append([]file{{name, data}}, s.more...) {
		f, err := next.read(&s)
		s.notation = "" // which is only that of the first
		if err != nil {
			return nil, err
		}
		g.files = append(g.files, f)
	}
	g.plain = sync.OnceValue(g.lower)
	if err := g.assemble(&s); err != nil {
		return nil, err
	}
	if err := g.link(&s); err != nil {
		return nil, err
	}
	if g.antlr != nil {
		if err := g.checkLexer(); err != nil {
			return nil, err
		}
	}
	g.edges = sync.OnceValue(g.findEdges)
	g.precedence = sync.OnceValue(g.applyPrecedence)
	g.parser = sync.OnceValue(g.compileText)
	g.wordParser = sync.OnceValue(g.compileWords)
	g.knows = sync.OnceValue(g.findWords)
	return g, nil
}

// Parser returns the parser of the start rule. Its alternatives are in the
// order of the file, so its results are too.
func (g *Grammar) Parser() nd.Text[Tree] { return g.parser() }

// Notation returns the name of the notation that the grammar was read in.
func (g *Grammar) Notation() string { return g.files[0].Notation }

// Start returns the name of the start rule.
func (g *Grammar) Start() string { return g.start.name }

// Rules returns the names of the rules that the files define, in order.
func (g *Grammar) Rules() (names []string) {
	for _, r := range g.rules {
		if r.written() && g.scopes[r.file][key(r.file, r.name)] == r { // and not what =/ adds to another file's
			names = append(names, r.name)
		}
	}
	return names
}

// Notations returns the names that [Notation] takes.
func Notations() []string { return notation.Names() }
