package playground

import "github.com/ambi/ambi/grammars"

// A Sample is a grammar, the command's settings for it, and an input: a state of the page.
type Sample struct {
	Name     string `json:"name"`
	Grammar  string `json:"grammar"`
	Input    string `json:"input"`
	Notation string `json:"notation"`
	Start    string `json:"start"`
	Skip     string `json:"skip"`

	Words            *bool    `json:"words,omitempty"` // nil leaves it to the notation
	Tokens           bool     `json:"tokens,omitempty"`
	TokenRules       []string `json:"tokenRules,omitempty"`
	Comments         []string `json:"comments,omitempty"` // each is "#" or "/* */"
	IgnoreCase       bool     `json:"ignoreCase,omitempty"`
	IgnorePrecedence bool     `json:"ignorePrecedence,omitempty"`

	InputAs spelling `json:"inputAs,omitempty"`
}

func (s Sample) tooLarge() bool { return len(s.Grammar) > MaxText || len(s.Input) > MaxText }

var bundled = []Sample{
	{Name: "arithmetic.ebnf", Input: "1 + 2 * 3 - 4"},
	{Name: "if-else.ebnf", Input: "if a then if b then x else y"},
	{Name: "english.cfg", Input: "I saw the man on the hill with a telescope"},
	{Name: "morse.ebnf", Input: "...---..."},
	{Name: "list.abnf", Input: "[1, [ ], 23]"},
	{Name: "brackets.txt", Input: "(())()"},
	{Name: "precedence.ebnf", Input: "-1 ^ 2 * f(a, 3) - 4"},
	{Name: "likely.pcfg", Input: "I saw the man on the hill with a telescope"},
}

type listedSample struct {
	Sample
	Typed typed `json:"typed"` // the input
}

func listSamples(own []Sample) (list []listedSample) {
	for _, sample := range own {
		list = append(list, listedSample{sample, spell(sample.Input, asTyped)})
	}
	for _, sample := range bundled {
		text, _ := grammars.Files.ReadFile(sample.Name) // a test checks that each is there
		sample.Grammar = string(text)
		list = append(list, listedSample{sample, typed{Input: sample.Input}})
	}
	return list
}
