// Package grammar reads Go, without a scanner, into the trees that go/parser
// gives. It has a file for each part of the language, and each production is
// under its text from the specification.
//
// The grammar is unambiguous, so nothing above the tokens needs a Determ, and
// an ambiguity that an extension brings cannot go unseen. Where the
// specification settles a choice in prose, a Not does so here.
package grammar

import (
	"errors"
	"go/ast"
	"go/token"
	"strings"
	"unicode/utf8"

	"github.com/ambi/ambi/nd"
)

// Rules are the named rules of the grammar, for an [Extension] to use and to
// [Extend].
type Rules struct {
	Identifier     nd.Text[*ast.Ident]
	Type           nd.Text[ast.Expr]
	TypeLit        nd.Text[ast.Expr]
	Signature      nd.Text[*ast.FuncType]
	TypeParameters nd.Text[*ast.FieldList]
	Operand        nd.Text[ast.Expr]
	Block          nd.Text[*ast.BlockStmt]
	Statement      nd.Text[ast.Stmt]
	ReturnStmt     nd.Text[ast.Stmt]
	Declaration    nd.Text[ast.Decl]
	TypeSpec       nd.Text[ast.Spec]
	TopLevelDecl   nd.Text[ast.Decl]
	SourceFile     nd.Text[*ast.File]

	Context
	// Header is for the text between if, for or switch and its block, where a
	// brace after a name begins the block and not a composite literal.
	Header Context

	// Parts of one file that another needs.
	literalType, interfaceType, channelType, receiveOnly nd.Text[ast.Expr]
	functionType                                         nd.Text[*ast.FuncType]
	parameters                                           nd.Text[*ast.FieldList]
	call                                                 nd.Text[*ast.CallExpr]

	alternatives map[any]any // from a *nd.Text[T] to a *[]nd.Text[T]
	definitions  []func()
}

// A Context has the rules that depend on whether they are in a header.
type Context struct {
	PrimaryExpr nd.Text[ast.Expr]
	Expression  nd.Text[ast.Expr]
	SimpleStmt  nd.Text[ast.Stmt]
}

// An Extension adds alternatives to rules. The rules that it uses are the
// final ones, with what every other extension adds, so extensions compose in
// any order. Go itself is made of four.
type Extension func(g *Rules)

// Extend adds alternatives to rule, which points to a field of g. They may
// begin with the rule itself.
func Extend[T any](g *Rules, rule *nd.Text[T], alternatives ...nd.Text[T]) {
	list, ok := g.alternatives[rule].(*[]nd.Text[T])
	if !ok {
		panic("grammar: Extend needs a rule of the Rules that an Extension was given")
	}
	*list = append(*list, alternatives...)
}

// New returns the rules of Go with the given extensions.
func New(extensions ...Extension) *Grammar {
	g := &Rules{alternatives: map[any]any{}}
	declare(g, &g.Identifier, "identifier", "identifier")
	declare(g, &g.Type, "Type", "type")
	declare(g, &g.TypeLit, "TypeLit", "type")
	declare(g, &g.Signature, "Signature", "")
	declare(g, &g.TypeParameters, "TypeParameters", "")
	declare(g, &g.Operand, "Operand", "")
	declare(g, &g.Block, "Block", "")
	declare(g, &g.Statement, "Statement", "statement")
	declare(g, &g.ReturnStmt, "ReturnStmt", "")
	declare(g, &g.Declaration, "Declaration", "")
	declare(g, &g.TypeSpec, "TypeSpec", "")
	declare(g, &g.TopLevelDecl, "TopLevelDecl", "declaration")
	declare(g, &g.SourceFile, "SourceFile", "")
	for _, c := range []*Context{&g.Context, &g.Header} {
		declare(g, &c.PrimaryExpr, "PrimaryExpr", "")
		declare(g, &c.Expression, "Expression", "expression")
		declare(g, &c.SimpleStmt, "SimpleStmt", "")
	}
	Extend(g, &g.Identifier, identifier)
	for _, extend := range append([]Extension{types, expressions, statements, declarations}, extensions...) {
		extend(g)
	}
	for _, define := range g.definitions {
		define()
	}
	g.alternatives, g.definitions = nil, nil
	return &Grammar{g, Whole(g.SourceFile), len(extensions) > 0}
}

// declare makes a rule that has no alternatives yet. Errors call it label, if it has one.
func declare[T any](g *Rules, rule *nd.Text[T], name, label string) {
	var alternatives []nd.Text[T]
	p, define := nd.Declare[string, T](name)
	*rule = p
	if label != "" {
		*rule = nd.Label(p, label)
	}
	g.alternatives[rule] = &alternatives
	g.definitions = append(g.definitions, func() { define(nd.Alt(alternatives...)) })
}

// A Grammar is a finished set of rules. It is compiled when it is first used.
type Grammar struct {
	*Rules
	file     nd.Text[*ast.File]
	extended bool
}

// Go is the grammar with no extension.
var Go = New()

// Parse returns the tree of a source file, without comments, and a new file set
// for its positions. If extensions give the file a second tree, the error is an
// [*nd.AmbiguityError].
func (g *Grammar) Parse(name, source string, options ...nd.RunOption) (*ast.File, *token.FileSet, error) {
	if err := checkEncoding(name, source); err != nil {
		return nil, nil, err
	}
	parse := g.file.First
	if g.extended {
		parse = g.file.Unique
	}
	// Without the last line end, what is missing at the end is missed on the last line.
	file, err := parse(strings.TrimSuffix(source, "\n"), append([]nd.RunOption{nd.FileName(name)}, options...)...)
	if err != nil {
		return nil, nil, err
	}
	file.FileStart, file.FileEnd = position(0), position(len(source))
	files := token.NewFileSet()
	files.AddFile(name, -1, len(source)).SetLines(lineStarts(source))
	return file, files, nil
}

// position is right for the first file of a file set, whose base is 1.
func position(offset int) token.Pos { return token.Pos(offset + 1) }

func lineStarts(source string) []int {
	starts, at := make([]int, 0, strings.Count(source, "\n")+1), 0
	for line := range strings.Lines(source) {
		starts, at = append(starts, at), at+len(line)
	}
	return starts
}

const byteOrderMark = "\uFEFF"

// checkEncoding refuses what may not be in a file, even in a comment or a string.
func checkEncoding(name, source string) error {
	text := strings.TrimPrefix(source, byteOrderMark)
	if utf8.ValidString(text) && !strings.Contains(text, "\x00") && !strings.Contains(text, byteOrderMark) {
		return nil
	}
	for at := len(source) - len(text); ; {
		r, size := utf8.DecodeRuneInString(source[at:])
		if r == 0 || r == '\uFEFF' || r == utf8.RuneError && size == 1 {
			err := nd.ErrorAt(source, nd.Span{Start: at, End: at + size}, errEncoding)
			err.File = name
			return err
		}
		at += size
	}
}

var errEncoding = errors.New("source text must be UTF-8, with no NUL, and a byte order mark only at its start")
