package model

import (
	"slices"
	"unicode/utf8"
)

// Smaller returns the cases that are one step simpler than c.
func (c Case) Smaller() (cases []Case) {
	for _, input := range shorter(c.Input) {
		cases = append(cases, c.On(input))
	}
	for _, parsers := range smallerTerms(c.Parsers) {
		cases = append(cases, Case{Parsers: parsers, Rules: c.Rules, Input: c.Input})
	}
	for i, t := range c.Parsers {
		if t.Op == Call && !(Case{Parsers: c.Rules[t.N : t.N+1]}).Uses(Call) { // a rule that is only a name
			parsers := slices.Clone(c.Parsers)
			parsers[i] = c.Rules[t.N]
			cases = append(cases, Case{Parsers: parsers, Rules: c.Rules, Input: c.Input})
		}
	}
	if len(c.Rules) > 0 && !(Case{Parsers: c.Parsers}).Uses(Call) {
		return append(cases, Case{Parsers: c.Parsers, Input: c.Input})
	}
	for _, rules := range smallerTerms(c.Rules) {
		cases = append(cases, Case{Parsers: c.Parsers, Rules: rules, Input: c.Input})
	}
	return cases
}

func smallerTerms(terms []*Term) (lists [][]*Term) {
	for i, t := range terms {
		for _, smaller := range t.smaller() {
			list := slices.Clone(terms)
			list[i] = smaller
			lists = append(lists, list)
		}
	}
	return lists
}

func (t *Term) smaller() (terms []*Term) {
	if t.Op == Fail {
		return nil
	}
	terms = append(append(terms, New(Fail)), t.Kids...)
	for _, kids := range smallerTerms(t.Kids) {
		terms = append(terms, &Term{t.Op, t.Text, t.N, kids})
	}
	return terms
}

// shorter returns s without each of its characters in turn.
func shorter(s string) (texts []string) {
	for i := range s {
		_, size := utf8.DecodeRuneInString(s[i:])
		texts = append(texts, s[:i]+s[i+size:])
	}
	return texts
}
