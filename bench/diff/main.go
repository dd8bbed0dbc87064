// Diff measures the comparison of grammars, on mutants of real ones that have one slip each.
//
//	go run -C bench ./diff [-mutants 300] [-time 10s] GRAMMAR.y...
//
// A slip drops an alternative, or drops, adds, replaces or swaps symbols in one. The
// mutant's rules also get other names and another order, so that those give nothing away.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/ebnf"
)

// A production is a rule's name, and then its symbols. A terminal is in quotes.
type production []string

func productionsOf(g *grammar.Grammar) (all []production) {
	var symbols func(e *ebnf.Expr) []string
	symbols = func(e *ebnf.Expr) (names []string) {
		switch e.Kind {
		case ebnf.Name:
			return []string{e.Rule.Name}
		case ebnf.Literal:
			return []string{`"` + e.Text + `"`}
		}
		for _, kid := range e.Kids {
			names = append(names, symbols(kid)...)
		}
		return names
	}
	for _, r := range ebnf.Of(g).Rules {
		for _, e := range r.Alternatives {
			all = append(all, append(production{r.Name}, symbols(e)...))
		}
	}
	return all
}

// mutate returns the productions with one slip, and says which.
func mutate(r *rand.Rand, all []production) ([]production, string) {
	for {
		i, other := r.IntN(len(all)), all[r.IntN(len(all))]
		p, symbol := slices.Clone(all[i]), other[r.IntN(len(other))]
		at := 1 + r.IntN(len(p))
		switch kind := r.IntN(5); {
		case kind == 0:
			return slices.Delete(slices.Clone(all), i, i+1), fmt.Sprint("without ", p)
		case kind == 1:
			p = slices.Insert(p, at, symbol)
		case kind == 2 && at < len(p):
			p = slices.Delete(p, at, at+1)
		case kind == 3 && at < len(p):
			p[at] = symbol
		case kind == 4 && at+1 < len(p):
			p[at], p[at+1] = p[at+1], p[at]
		}
		if !slices.Equal(p, all[i]) {
			return slices.Replace(slices.Clone(all), i, i+1, p), fmt.Sprint(p, " for ", all[i])
		}
	}
}

func languageOf(start string, all []production, prefix string) *explore.Language[[]grammar.Word, grammar.Tree] {
	var text strings.Builder
	for _, p := range append([]production{{"the_start", start}}, all...) {
		for i, symbol := range p {
			if symbol[0] != '"' {
				symbol = prefix + symbol
			}
			text.WriteString(symbol + " ")
			if i == 0 {
				text.WriteString("-> ")
			}
		}
		text.WriteByte('\n')
	}
	g, err := grammar.Read("mutant", []byte(text.String()), grammar.Notation("nltk"))
	if err != nil {
		log.Fatal(err)
	}
	language, err := explore.New(g.WordParser())
	if err != nil {
		log.Fatal(err)
	}
	return language
}

func main() {
	log.SetFlags(0)
	mutants, limit := flag.Int("mutants", 300, "how many to make in all"), flag.Duration("time", 10*time.Second, "how long each may take")
	flag.Parse()
	r, verdicts := rand.New(rand.NewPCG(1, 8)), map[explore.Verdict]int{}
	var shortest, longest int
	var slowest time.Duration
	for _, file := range flag.Args() {
		g, err := grammar.Load(file)
		if err != nil {
			log.Fatal(err)
		}
		all := productionsOf(g)
		original := languageOf(g.Start(), all, "a_")
		for range *mutants / flag.NArg() {
			mutant, slip := mutate(r, all)
			r.Shuffle(len(mutant), func(i, j int) { mutant[i], mutant[j] = mutant[j], mutant[i] })
			ctx, cancel := context.WithTimeout(context.Background(), *limit)
			began, found := time.Now(), false
			c, err := explore.Compare(ctx, original, languageOf(g.Start(), mutant, "b_"), explore.SearchOptions{Progress: func(_, length int) {
				if length >= 0 && !found {
					found, slowest = true, max(slowest, time.Since(began))
				}
			}})
			cancel()
			if err != nil {
				log.Fatal(err)
			}
			verdicts[c.Verdict]++
			longest = max(longest, c.Length)
			if c.Shortest {
				shortest++
			}
			if c.Verdict != explore.Different {
				fmt.Printf("%s: %s, checked to %d: %s\n", file, c.Verdict, c.Checked, slip)
			}
		}
	}
	fmt.Printf("%d different, %d same, %d unknown\n", verdicts[explore.Different], verdicts[explore.Same], verdicts[explore.Unknown])
	fmt.Printf("%d sentences are known to be shortest; the longest has %d tokens; the slowest first one took %v\n", shortest, longest, slowest.Round(time.Millisecond))
}
