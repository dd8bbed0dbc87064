package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
)

// grammarFlags say how to read the grammar. Every verb has them.
type grammarFlags struct {
	cmd                     *cobra.Command
	start, notation, skip   string
	words, ignorePrecedence bool
	tokens, ignoreCase      bool
	token, comment          []string
	with                    []string
	quiet                   bool

	name      string // of the grammar that was last loaded, for messages
	usedStdin bool   // a grammar has come from there

	// read reads what was last loaded, with more options.
	read func(more ...grammar.Option) (*grammar.Grammar, error)
}

func addGrammarFlags(cmd *cobra.Command) *grammarFlags {
	f, flags := &grammarFlags{cmd: cmd}, cmd.Flags()
	flags.StringVar(&f.start, "start", "", "the start `RULE` (default: the one declared, or the first)")
	flags.StringVar(&f.notation, "notation", "", "the notation's `NAME`: "+strings.Join(grammar.Notations(), ", ")+" (default: detected)")
	flags.StringVar(&f.skip, "skip", "", "skip what `RULE` matches between terminals")
	flags.BoolVar(&f.words, "words", false, "terminals are words with blanks between (default for NLTK and yacc)")
	flags.BoolVar(&f.tokens, "tokens", false, "read as a lexer and a parser would: whole tokens, with white space between")
	flags.StringArrayVar(&f.token, "token", nil, "`RULE` is a token, with nothing skipped inside it (may be repeated)")
	flags.BoolVar(&f.ignoreCase, "ignore-case", false, "literals match in any case")
	flags.StringArrayVar(&f.comment, "comment", nil, "also skip comments with these `MARKS`, such as '#' or '/* */' (may be repeated)")
	flags.BoolVar(&f.ignorePrecedence, "ignore-precedence", false, "keep the parses that precedence declarations rule out")
	flags.StringArrayVar(&f.with, "with", nil, "another grammar `FILE`, to supply missing rules (may be repeated)")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "leave out warnings and notes")
	addEncodingFlag(cmd)
	completeWith(cmd, "notation", grammar.Notations()...)
	for _, name := range []string{"start", "skip", "token"} {
		cmd.RegisterFlagCompletionFunc(name, f.completeRule)
	}
	return f
}

func (f *grammarFlags) completeRule(_ *cobra.Command, args []string, _ string) (rules []string, _ cobra.ShellCompDirective) {
	if len(args) > 0 {
		if g, err := grammar.Load(args[0], grammar.Notation(f.notation), grammar.Encoding(encodingOf(f.cmd))); err == nil {
			rules = g.Rules()
		}
	}
	return rules, cobra.ShellCompDirectiveNoFileComp
}

func (f *grammarFlags) load(path string) (*grammar.Grammar, error) {
	opts := []grammar.Option{grammar.Context(f.cmd.Context()), grammar.Start(f.start), grammar.Notation(f.notation), grammar.Skip(f.skip)}
	opts = append(opts, grammar.Encoding(encodingOf(f.cmd)))
	if f.cmd.Flags().Changed("words") {
		opts = append(opts, grammar.Words(f.words))
	}
	if f.ignorePrecedence {
		opts = append(opts, grammar.IgnorePrecedence())
	}
	lexical, err := query.LexicalOptions(f.tokens, f.ignoreCase, f.token, f.comment)
	if err != nil {
		return nil, err
	}
	opts = append(opts, lexical...)
	for _, other := range f.with {
		name, data, err := f.open(other)
		if err != nil {
			return nil, err
		}
		opts = append(opts, grammar.With(name, data))
	}
	name, data, err := f.open(path)
	if err != nil {
		return nil, err
	}
	f.name = name
	info, err := os.Stat(path)
	hasFolder := err == nil && info.Mode().IsRegular() && name == path // unlike a pipe, which can be read only once
	f.read = func(more ...grammar.Option) (*grammar.Grammar, error) {
		if hasFolder {
			return grammar.Load(path, slices.Concat(opts, more)...)
		}
		return grammar.Read(name, data, slices.Concat(opts, more)...)
	}
	return f.read()
}

// open returns the name and the content of a grammar, which for - is on standard input.
func (f *grammarFlags) open(path string) (name string, data []byte, err error) {
	switch {
	case path != "-":
		data, err = readGrammar(path)
		return path, data, err
	case f.usedStdin:
		return "", nil, errors.New("only one grammar can come from standard input")
	}
	f.usedStdin = true
	data, err = io.ReadAll(io.LimitReader(f.cmd.InOrStdin(), maxGrammar))
	return "stdin", data, err
}

// maxGrammar is a little over the length that package grammar refuses.
const maxGrammar = 17 << 20

func readGrammar(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, maxGrammar))
}

// warn prints the first few warnings.
func (f *grammarFlags) warn(g *grammar.Grammar) {
	if f.quiet {
		return
	}
	const most = 3
	warnings := g.Warnings()
	for _, w := range warnings[:min(len(warnings), most)] {
		fmt.Fprintln(f.cmd.ErrOrStderr(), draw.Safe(fmt.Sprintf("%v: warning: %s", w.Place, w.Message)))
	}
	if len(warnings) > most {
		fmt.Fprintf(f.cmd.ErrOrStderr(), "and %d more warnings, which ambi check lists\n", len(warnings)-most)
	}
}
