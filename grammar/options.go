package grammar

import (
	"context"

	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/nd"
)

// An Option changes how a grammar is read.
type Option struct{ apply func(*settings) }

type settings struct {
	ctx                   context.Context
	notation, start, skip string
	encoding              string
	words                 *bool
	ignorePrecedence      bool
	lexed, foldCase       bool
	tokens                []string
	comments              []syntax.Comment
	more                  []file
	plugs                 []plug
	folder                folder // or nil
}

func inFolder(f folder) Option { return Option{func(s *settings) { s.folder = f }} }

type plug struct {
	name   string
	parser nd.Text[any]
}

// Context stops the reading, with ctx.Err(), when ctx is done.
func Context(ctx context.Context) Option { return Option{func(s *settings) { s.ctx = ctx }} }

// Notation names the notation, so that it is not guessed: one of [Notations].
func Notation(name string) Option { return Option{func(s *settings) { s.notation = name }} }

// Encoding names the encoding of those files that are not in UTF-8, UTF-16 or
// UTF-32, such as "koi8-r", "windows-1251", "gbk" or "shift_jis". Otherwise they
// are read as Windows-1252, with a warning. The parser's input is always UTF-8.
func Encoding(name string) Option { return Option{func(s *settings) { s.encoding = name }} }

// Start names the start rule. Otherwise it is the one that the file declares,
// or else its first.
func Start(rule string) Option { return Option{func(s *settings) { s.start = rule }} }

// Skip names a rule whose matches are skipped before each terminal and at the
// end, except inside the rules that the file marks as tokens.
func Skip(rule string) Option { return Option{func(s *settings) { s.skip = rule }} }

// Words says whether each terminal is a whole word, with white space between
// words. That is so by default for NLTK and yacc grammars only.
func Words(on bool) Option { return Option{func(s *settings) { s.words = &on }} }

// Tokens reads the grammar as a lexer and a parser would. Lexical rules match whole
// and longest, and are leaves of the tree. They are those that a file or [TokenRule]
// names, and those that look it: [Grammar.Check] lists them. White space is skipped,
// or else the [Skip] rule. No token ends in the middle of a word. Of the tokens
// that can come next the longest is taken, and a keyword before a name.
func Tokens() Option { return Option{func(s *settings) { s.lexed = true }} }

// TokenRule marks a rule as a token, as %token does in a file.
func TokenRule(rule string) Option {
	return Option{func(s *settings) { s.tokens = append(s.tokens, rule) }}
}

// IgnoreCase has literals match in any case. Character classes stay as they are.
func IgnoreCase() Option { return Option{func(s *settings) { s.foldCase = true }} }

// Comment skips comments, besides whatever else is skipped. They run from open
// to the first close or, if that is "", to the end of the line.
func Comment(open, close string) Option {
	return Option{func(s *settings) { s.comments = append(s.comments, syntax.Comment{Open: open, Close: close}) }}
}

// IgnorePrecedence keeps the parses that precedence declarations rule out.
func IgnorePrecedence() Option { return Option{func(s *settings) { s.ignorePrecedence = true }} }

// With adds a file, in any notation, to supply rules that are not defined or
// only in prose. A name means its own file's rule, if there is one.
func With(name string, data []byte) Option {
	return Option{func(s *settings) { s.more = append(s.more, file{name, data}) }}
}

// Plug makes p the rule called name, in place of any in the files. The rule's
// trees have no children, and [Value] gives what p made.
func Plug[T any](name string, p nd.Text[T]) Option {
	return Option{func(s *settings) { s.plugs = append(s.plugs, plug{name, nd.Map(p, func(v T) any { return v })}) }}
}
