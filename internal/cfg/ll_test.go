package cfg_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/internal/cfg"
	"github.com/ambi/ambi/internal/cfg/cfgtest"
)

// llOf analyses a grammar, with z for the end of the input.
func llOf(g *cfg.Grammar) *cfg.LL {
	g.Start.Symbol = g.Add(cfg.Definition{Rules: []cfg.Rule{cfg.Sequence(0, g.Add(cfg.Definition{Letters: cfg.SetOf('z' - 'a')}))}})
	reduced, _ := g.Reduced()
	return cfg.Measure(reduced).LL()
}

func TestConflictsOfLL(t *testing.T) {
	for text, want := range map[string]string{
		"E=TX X=pTX| T=FY Y=mFY| F=lEr|n": "",
		"E=EpT|T T=n":                     ".n",
		"S=iSX|x X=eS|":                   "iix.e", // after ix, only the first rule goes on with e
		"S=aAb|bbAa A=a|":                 "bb.a",
		"S=aA A=B|C B= C=":                "a.z",
		"S=a|aL L=bL":                     "",
	} {
		ll := llOf(cfgtest.Parse(text))
		var got []string
		for s := range cfg.Symbol(len(ll.Symbols)) {
			for _, c := range ll.Conflicts(s) {
				letters, _ := ll.Reach(s, c, 100)
				got = append(got, cfgtest.Spell(letters...)+"."+cfgtest.Spell(slices.Collect(c.Letters.All)...))
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %s", text, got, want)
		}
	}
}

// begins reports whether a sentence of g begins with letters.
func begins(g *cfg.Grammar, letters []int) bool {
	prefix := cfg.NewPrefixAutomaton(g).Begin(func(int) {})
	for _, letter := range letters {
		var terminals []cfg.Symbol
		for s, d := range g.Symbols {
			if d.Letters.Has(letter) {
				terminals = append(terminals, cfg.Symbol(s))
			}
		}
		if !prefix.Read(terminals) {
			return false
		}
	}
	return true
}

// TestLLAgreesWithSententialForms holds each input that is said to reach a conflict against the sentences.
func TestLLAgreesWithSententialForms(t *testing.T) {
	conflicts := 0
	for text, g := range cfgtest.Random {
		ll := llOf(g)
		for s := range cfg.Symbol(3) {
			if ll.Symbols[s].Rules == nil {
				continue
			}
			// With y as another rule of s, what follows y in a sentence follows s.
			marked := ll.With(nil)
			y := marked.Add(cfg.Definition{Letters: cfg.SetOf('y' - 'a')})
			marked.Symbols[s].Rules = append(slices.Clip(marked.Symbols[s].Rules), cfg.Sequence(y))
			for _, c := range ll.Conflicts(s) {
				conflicts++
				letters, _ := ll.Reach(s, c, 100)
				for _, i := range c.Sets {
					first, next := new(cfg.Set), c.Letters.Least()
					ll.AddFirsts(first, ll.First, ll.Symbols[s].Rules[i].Parts)
					prefix := append(slices.Clip(letters), 'y'-'a')
					if !first.Has(next) {
						prefix = append(prefix, next)
					}
					if !begins(marked, prefix) {
						t.Errorf("%s: no sentence begins %s, for rule %d of symbol %d", text, cfgtest.Spell(prefix...), i, s)
					}
				}
			}
		}
		isLL := true
		for s := range cfg.Symbol(3) {
			isLL = isLL && ll.Conflicts(s) == nil
		}
		if isLL && cfgtest.AllMatches(ll.Grammar, 6)[ll.Start.Symbol].ShortestAmbiguous() != cfg.Infinite {
			t.Errorf("%s is ambiguous, and has no conflict", text)
		}
	}
	if conflicts < 200 {
		t.Errorf("only %d conflicts", conflicts)
	}
}
