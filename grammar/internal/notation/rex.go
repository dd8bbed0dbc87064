package notation

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/graph"
)

var rexForms = sync.OnceValue(func() []form {
	return []form{{reader: sync.OnceValue(rexReader), finish: finishREx}}
})

var (
	rexMark = lazy(`(?m)^[ \t]*<\?TOKENS\?>|\A\s*<\?(?:java|typescript|c|go|python|scala|haxe|xquery|xslt)(?s:.*)\?>\s*\S+\s*::=`)
	// What only REx has, in a file that needs no lexical rules.
	rexAction = lazy(`<\?[a-z]+\s[^?]*\?>`)
)

const rexOption = `/\*\s*ws\s*:\s*(?:explicit|definition)\s*\*/`

var blanksDefinition = lazy(`/\*\s*ws\s*:\s*definition\s*\*/`)

// doubtRExOptions is for a file that is read as W3C EBNF.
func doubtRExOptions(f *syntax.File) {
	if !strings.Contains(f.Text, "definition") {
		return
	}
	if at := blanksDefinition().FindStringIndex(f.Text); at != nil {
		warn(f, det.Span{Start: at[0], End: at[1]}, "this is read as a comment, but to REx it says what is skipped; name the notation, rex")
	}
}

// rexReader returns the grammar of a file for Gunther Rademacher's parser generator:
//
//	file       ::= action* rule+ ("<?TOKENS?>" (lexical | preference | delimiter | equivalence)*)? ("<?ENCORE?>" action*)?
//	rule       ::= name "::=" sequence (("|" | "/") sequence)* option*
//	lexical    ::= (name | ".") "?"? "::=" arm ("|" arm)* option*
//	arm        ::= term* ("&" term*)?
//	preference ::= token ("<<" | ">>") token+
//	delimiter  ::= name "\\" token+
//	token      ::= (name | string) ("^" name?)?
func rexReader() det.Text[[]statement] {
	const nameText = `[\pL_][\pL\pM\pN_.·-]*`
	name := det.Label(leaf(syntax.Name, det.Regexp(nameText)), "name")
	literal := leaf(syntax.Literal, quoted(`"'`, false))
	token := withSpan(det.Map2(det.Alt(name, literal), det.Option(hidden(det.Regexp(`\^(?:`+nameText+`)?`))), inContext))
	sections := anyOf("<?TOKENS?>", "<?ENCORE?>")
	action := det.Lexeme(det.Right(det.Not(sections), det.Regexp(`<\?(?s:.*?)\?>`)))
	comment := det.Lexeme(det.Right(det.Not(det.Regexp(rexOption)), det.BlockComment("/*", "*/")))

	rule := rexRule(name, rexChoice(det.Right(det.Not(det.Seq(name, det.Token("::="))), token)), false)
	head := det.Alt(name, leaf(syntax.Name, hidden(det.Token("."))))
	lexical := rexLexical(head, name, literal, token)
	file := det.Map2(det.Many1(det.Label(rule, "rule")), det.Option(det.Right(det.Token("<?TOKENS?>"), det.Many(lexical))),
		func(rules []statement, lexical [][]statement) []statement {
			begin := func(f *syntax.File) { f.Lexed, f.Lexicon = true, &syntax.Lexicon{} }
			return slices.Concat([]statement{begin}, rules, slices.Concat(lexical...))
		})
	return det.Layout(det.Alt(space(), det.LineComment("//"), comment, action), det.Left(file, det.Option(hidden(det.Token("<?ENCORE?>")))))
}

// inContext returns the name of a token that is set apart from others of its
// definition, which is its kid until finishREx has made a rule of it.
func inContext(e expr, context []string) expr {
	if len(context) == 0 {
		return e
	}
	named := syntax.New(syntax.Name, e)
	named.Text = e.String() + context[0]
	return named
}

func rexRule(name, body parser, lexical bool) det.Text[statement] {
	head := det.Left(det.Seq(name, det.Option(hidden(when(lexical, det.Symbol('?'))))), det.Token("::="))
	options := det.Many(hidden(det.Regexp(rexOption)))
	return det.Map2(head, det.Seq(body, options), func(head det.Pair[expr, []rune], rest det.Pair[expr, []string]) statement {
		r, options := newRule(head.First, rest.First), strings.Join(rest.Second, "")
		r.Token, r.Adjacent = lexical, strings.Contains(options, "explicit")
		if len(head.Second) > 0 { // the shortest match
			longer := syntax.New(syntax.Seq, r.Body, syntax.Repeated(anyCharacter(), 1, -1))
			longer.At = r.Body.At
			r.Body = syntax.New(syntax.Except, r.Body, longer)
		}
		return func(f *syntax.File) {
			f.Rules = append(f.Rules, r)
			if strings.Contains(options, "definition") {
				f.Skip = head.First
			}
		}
	})
}

// rexItem reads a primary or a choice in parentheses, and how often it comes.
func rexItem(primary, choice parser) parser {
	item := det.Alt(primary, bracketed(det.Parenthesized(choice)))
	return bracketed(det.Map2(item, det.Option(hidden(det.OneOf("*+?"))), func(e expr, mark []rune) expr {
		if len(mark) == 0 {
			return e
		}
		return syntax.Repeated(e, suffixBounds[mark[0]].First, suffixBounds[mark[0]].Second)
	}))
}

// rexChoice reads the right side of a rule of syntax. An ordered choice is marked as greedy, for finishREx.
func rexChoice(token parser) parser {
	return det.Fix("choice", func(choice parser) parser {
		sequence := group(syntax.Seq, det.Many(det.Label(rexItem(token, choice), "expression")))
		more := func(sign rune) det.Text[det.Pair[rune, []expr]] {
			bar := det.Right(det.Not(det.Token("/*")), det.Symbol(sign))
			return det.Seq(bar, det.ListOf1(sequence, bar))
		}
		return bracketed(det.Map2(sequence, det.Option(det.Alt(more('|'), hidden(more('/')))), func(first expr, rest []det.Pair[rune, []expr]) expr {
			if len(rest) == 0 {
				return first
			}
			e := syntax.New(syntax.Alt, append([]expr{first}, rest[0].Second...)...)
			e.Greedy = rest[0].First == '/'
			return e
		}))
	})
}

// rexLexical reads a statement after <?TOKENS?>.
func rexLexical(head, name, literal, token parser) det.Text[statement] {
	class := dialect{home: true}.class()
	characters := det.Alt(literal, class)
	next := det.Alt(
		det.Right(det.Seq(head, det.Option(det.Symbol('?'))), det.Token("::=")),
		det.Right(token, anyOf("<<", ">>", `\\`)),
		det.Right(characters, det.Token("==")),
	)
	primary := det.Right(det.Not(next), det.Alt(name, characters,
		withSpan(det.Map(det.Lexeme(hexChar()), character)),
		withSpan(det.Map(det.Symbol('.'), func(rune) expr { return anyCharacter() })),
		withSpan(det.Map(det.Symbol('$'), func(rune) expr { return endOfInput() })),
	))
	choice := det.Fix("lexical choice", func(choice parser) parser {
		sequence := group(syntax.Seq, det.Many(det.Label(dialect{}.term(rexItem(primary, choice)), "expression")))
		arm := det.Fold(sequence, det.Right(hidden(det.Symbol('&')), sequence), func(e, ahead expr) expr {
			return syntax.New(syntax.Seq, e, syntax.New(syntax.Peek, ahead))
		})
		return group(syntax.Alt, det.ListOf1(arm, det.Symbol('|')))
	})
	tokens := det.Many1(det.Right(det.Not(next), token))
	declaration := det.Map2(det.Seq(token, hidden(anyOf("<<", ">>", `\\`))), tokens, func(left det.Pair[expr, string], right []expr) statement {
		return func(f *syntax.File) {
			for _, e := range right {
				switch l := f.Lexicon; left.Second {
				case "<<":
					l.Preferences = append(l.Preferences, syntax.Preference{Winner: e, Loser: left.First})
				case ">>":
					l.Preferences = append(l.Preferences, syntax.Preference{Winner: left.First, Loser: e})
				default:
					l.Delimiters = append(l.Delimiters, syntax.Delimiter{Token: e, Before: left.First})
				}
			}
		}
	})
	equivalence := det.TryMap(det.Seq(det.Left(characters, det.Token("==")), characters), caseEquivalence)
	return det.Label(det.Alt(rexRule(head, choice, true), declaration, equivalence), "rule")
}

var upperAndLower = []graph.Range{{Lo: 'A', Hi: 'Z'}, {Lo: 'a', Hi: 'z'}}

func caseEquivalence(sides det.Pair[expr, expr]) (statement, error) {
	a, b := sides.First.Ranges, sides.Second.Ranges
	if len(a) != 1 || len(b) != 1 || !slices.Equal(graph.Union(a[0], b[0]).Ranges, upperAndLower) {
		return nil, errors.New("the only equivalence that is read is [A-Z] == [a-z]")
	}
	return func(f *syntax.File) { f.FoldCase = true }, nil
}
