package main

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

// A suggester finds the flags for want of which an input fails: --tokens,
// --ignore-case and --comment. It names them only if the input then parses.
type suggester struct {
	flags   *grammarFlags
	grammar *grammar.Grammar
	parsers sync.Map // by the flags that are added: a function that returns the parser, or nil
}

// A suggestion is a flag as it is typed, and its option.
type suggestion struct {
	flag   string
	option grammar.Option
}

// suggestingFlags adds a hint to those syntax errors of do that flags would mend.
func suggestingFlags(flags *grammarFlags, g *grammar.Grammar, do func(*task) error) func(*task) error {
	s := &suggester{flags: flags, grammar: g}
	return func(t *task) error {
		err := do(t)
		if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok {
			if added := s.suggest(t, mistake.Offset); added != nil {
				return fmt.Errorf("%w\n  the input parses with %s", err, commandLine(added))
			}
		}
		return err
	}
}

func commandLine(added []suggestion) string {
	var flags []string
	for _, s := range added {
		flags = append(flags, s.flag)
	}
	slices.Sort(flags)
	slices.Reverse(flags) // --tokens comes first
	return strings.Join(flags, " ")
}

// parsed is how far an input gets that has no mistake.
const parsed = math.MaxInt

// suggest adds the flag that gets furthest past the mistake at offset, until there is none.
//
// Without --tokens, a keyword in the wrong case or the start of a comment may pass for
// something else. Then neither flag helps alone, so each is also tried with --tokens.
func (s *suggester) suggest(t *task, offset int) (added []suggestion) {
	for offset != parsed {
		candidates := slices.DeleteFunc(s.candidates(t.text, offset), func(next suggestion) bool {
			return slices.ContainsFunc(added, func(old suggestion) bool { return old.flag == next.flag })
		})
		best, reached := s.furthest(t, added, candidates)
		if reached <= offset && len(candidates) > 1 && candidates[0].flag == "--tokens" {
			best, reached = s.furthest(t, append(added, candidates[0]), candidates[1:])
		}
		if reached <= offset {
			return nil
		}
		added, offset = best, reached
	}
	return added
}

// furthest returns added with the first of the candidates that gets furthest, and how far that is.
func (s *suggester) furthest(t *task, added, candidates []suggestion) (best []suggestion, offset int) {
	for _, next := range candidates {
		tried := append(slices.Clip(added), next)
		reached := s.reach(t, tried)
		if reached > offset {
			best, offset = tried, reached
		}
		if offset == parsed {
			break
		}
	}
	return best, offset
}

// reach returns the offset of the mistake with some more flags, or -1 if that is not known.
func (s *suggester) reach(t *task, added []suggestion) int {
	parser := s.parser(added)
	if parser == nil {
		return -1
	}
	opts := append(slices.Clip(t.opts), query.Terse)
	if amountOf(s.flags.cmd, "max-steps") == 0 { // a hint is not worth waiting for
		opts = append(opts, nd.MaxSteps(5_000_000+200*len(t.text)))
	}
	err := t.attempt(func(text string) error {
		_, err := parser.Count(text, opts...)
		return err
	})
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok {
		return mistake.Offset
	}
	if err != nil {
		return -1
	}
	return parsed
}

// parser returns nil if the grammar cannot be read with the flags.
func (s *suggester) parser(added []suggestion) query.Parser {
	parser, _ := s.parsers.LoadOrStore(commandLine(added), sync.OnceValue(func() query.Parser {
		var opts []grammar.Option
		for _, a := range added {
			opts = append(opts, a.option)
		}
		g, err := s.flags.read(opts...)
		if err != nil {
			return nil
		}
		return query.NewParser(g, false)
	}))
	return parser.(func() query.Parser)()
}

// commentMarks are those of well-known languages.
var commentMarks = []string{"//", "#", "--", ";", "%", "/* */", "(* *)", "{- -}", "<!-- -->", "--[[ ]]"}

// early is how far into an input a want of --tokens or --ignore-case is looked
// for. It shows at once, and each try takes as long as it did to get there.
const early = 64 << 10

// candidates returns the flags that might get past a mistake at offset.
func (s *suggester) candidates(text string, offset int) (all []suggestion) {
	const near = 256 // bytes, which is more than a token has
	offset = min(offset, len(text))
	before, after := text[max(offset-near, 0):offset], text[offset:min(offset+near, len(text))]
	if offset < early && s.mayWantTokens(before, after) {
		all = append(all, suggestion{"--tokens", grammar.Tokens()})
	}
	if offset < early && !s.flags.ignoreCase && strings.ContainsFunc(before+after, unicode.IsLetter) {
		all = append(all, suggestion{"--ignore-case", grammar.IgnoreCase()})
	}
	line := before[strings.LastIndexByte(before, '\n')+1:]
	for _, marks := range commentMarks {
		open, close, _ := strings.Cut(marks, " ")
		if opensComment(line+after, len(line), open, close == "") || close != "" && endsInComment(text[:offset], open, close) {
			all = append(all, suggestion{"--comment='" + marks + "'", grammar.Comment(open, close)})
		}
	}
	return all
}

var joinedToSign = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\S*(?:[\pP\pS]\S|\S[\pP\pS])`) })

// mayWantTokens reports whether --tokens could get past a place, given the text on each side.
func (s *suggester) mayWantTokens(before, after string) bool {
	switch notation := s.grammar.Notation(); {
	case s.flags.tokens, notation == "abnf", notation == "gbnf": // those two spell out their blanks
		return false
	case s.grammar.ByWords():
		return joinedToSign().MatchString(after)
	}
	return strings.ContainsFunc(before+after, unicode.IsSpace)
}

// opensComment reports whether line has a mark that begins no later than offset.
// That of a comment which ends with the line may be an operator, so it needs a blank
// before it or, if it is seldom an operator, a blank or a word after it.
func opensComment(line string, offset int, mark string, endsWithLine bool) bool {
	for i := range offset + 1 {
		rest, found := strings.CutPrefix(line[i:], mark)
		if found && (!endsWithLine || i == 0 || unicode.IsSpace(rune(line[i-1])) || mark != ";" && mark != "%" && remark().MatchString(rest)) {
			return true
		}
	}
	return false
}

var remark = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?: |\pL{3})`) })

// endsInComment reports whether text opens a comment and does not close it. The mistake
// can be lines further on, where the opening also begins a comment that ends with the line.
func endsInComment(text, open, close string) bool {
	i := strings.LastIndex(text, open)
	return i >= 0 && !strings.Contains(text[i+len(open):], close)
}
