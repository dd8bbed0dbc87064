package main

import (
	"math"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

var costWorkloads = []workload{
	{name: "pcfg", about: "the best parse of each of GUM's 304 sentences", trials: pcfg, slow: true},
	{name: "pcfg-100", about: "their 100 best parses", trials: pcfg100, slow: true},
	{name: "segment", about: "the best division of 100 kB into words from a list of 50,000", trials: segment},
	{name: "segment-growth", about: "the same on 1 MB", trials: segmentGrowth},
}

// best returns the first few parses of an input by cost, or none if it has no parse.
func best[I, T any](p nd.Parser[I, T], in I, few int) (list []nd.Costed[T], err error) {
	forest, err := p.WeightedForest(in)
	if _, none := err.(*nd.SyntaxError); none {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	for c, err := range forest.Cheapest() {
		list = append(list, c)
		if err != nil || len(list) == few {
			return list, err
		}
	}
	return list, nil
}

// rounded lets costs that were added up in different orders be compared.
func rounded(cost float64) float64 { return math.Round(cost * 1e4) }

func gum() (rules string, sentences []string, err error) {
	var texts [2][]byte
	for i, name := range []string{"gum/gum.pcfg", "gum/sentences.tsv"} {
		path, err := publicData(name)
		if err == nil {
			texts[i], err = os.ReadFile(path)
		}
		if err != nil {
			return "", nil, err
		}
	}
	for line := range strings.Lines(string(texts[1])) {
		sentences = append(sentences, line[strings.LastIndexByte(line, '\t')+1:])
	}
	return string(texts[0]), sentences[1:], nil
}

// bestCosts returns the function that finds the few best trees of each sentence, and gives the cost of the first.
func bestCosts(g *grammar.Grammar, few int) func([]string) ([]float64, error) {
	return func(sentences []string) (costs []float64, err error) {
		for _, sentence := range sentences {
			list, err := best(g.WordParser(), grammar.SplitWords(sentence), few)
			if err != nil {
				return nil, err
			}
			if list != nil {
				costs = append(costs, rounded(list[0].Cost))
			}
		}
		return costs, nil
	}
}

func pcfgTrial(contenders func(g *grammar.Grammar, rules string, sentences []string) []contender) ([]trial, error) {
	rules, sentences, err := gum()
	if err != nil {
		return nil, err
	}
	g, err := grammar.Read("gum.pcfg", []byte(rules))
	if err != nil {
		return nil, err
	}
	return []trial{{input: "304 sentences", contenders: contenders(g, rules, sentences)}}, nil
}

func pcfg() ([]trial, error) {
	return pcfgTrial(func(g *grammar.Grammar, rules string, sentences []string) []contender {
		return []contender{on("hand-written Viterbi CKY", newViterbi(rules).bestCosts, sentences), on("ambi", bestCosts(g, 1), sentences)}
	})
}

func pcfg100() ([]trial, error) {
	return pcfgTrial(func(g *grammar.Grammar, _ string, sentences []string) []contender {
		return []contender{on("ambi, the best", bestCosts(g, 1), sentences), on("ambi", bestCosts(g, 100), sentences)}
	})
}

// A lexicon has words with costs by Zipf's law.
type lexicon struct {
	words   []string
	costs   map[string]float64
	longest int
}

func newLexicon(size int) lexicon {
	const letters = "eeeeeeeeeeeetttttttttaaaaaaaaooooooooiiiiiiinnnnnnnsssssshhhhhhrrrrrrddddllllcccuuummwwffggyyppbvkjxqz"
	l, r := lexicon{costs: map[string]float64{}}, rand.New(rand.NewPCG(1, 1))
	for len(l.words) < size {
		word := make([]byte, 1+r.IntN(2+int(math.Log(float64(1+len(l.words))))))
		for i := range word {
			word[i] = letters[r.IntN(len(letters))]
		}
		if _, known := l.costs[string(word)]; !known {
			l.words, l.longest = append(l.words, string(word)), max(l.longest, len(word))
			l.costs[string(word)] = math.Log(float64(len(l.words)) * math.Log(float64(size)))
		}
	}
	return l
}

func (l lexicon) text(size int) string {
	var b strings.Builder
	for r := rand.New(rand.NewPCG(2, 2)); b.Len() < size; {
		b.WriteString(l.words[int(math.Pow(float64(len(l.words)), r.Float64()))-1])
	}
	return b.String()
}

func (l lexicon) costOf(words []string) (sum float64) {
	for _, word := range words {
		sum += l.costs[word]
	}
	return rounded(sum)
}

// viterbi divides text by hand, and returns what those words cost.
func (l lexicon) viterbi(text string) (float64, error) {
	least, next := make([]float64, len(text)+1), make([]int, len(text)+1)
	for start := len(text) - 1; start >= 0; start-- {
		least[start] = math.Inf(1)
		for end := start + 1; end <= min(start+l.longest, len(text)); end++ {
			if cost, ok := l.costs[text[start:end]]; ok && cost+least[end] < least[start] {
				least[start], next[start] = cost+least[end], end
			}
		}
	}
	var words []string
	for start := 0; start < len(text); start = next[start] {
		words = append(words, text[start:next[start]])
	}
	return l.costOf(words), nil
}

// divider does the same by a parser for one word.
func (l lexicon) divider(word nd.Text[string]) func(string) (float64, error) {
	words := nd.Many(word)
	return func(text string) (float64, error) {
		list, err := best(words, text, 1)
		if list == nil {
			return 0, err
		}
		return l.costOf(list[0].Value), err
	}
}

func (l lexicon) choice() nd.Text[string] {
	var arms []nd.Text[string]
	for _, word := range l.words {
		arms = append(arms, nd.Cost(nd.Token(word), l.costs[word]))
	}
	return nd.Alt(arms...)
}

func (l lexicon) lookUp() nd.Text[string] {
	known := nd.Filter(nd.Matched(nd.Repeat(nd.Any(), 1, l.longest)), func(word string) bool { return l.costs[word] > 0 })
	return nd.CostBy(known, func(word string) float64 { return l.costs[word] })
}

func segment() ([]trial, error) {
	l := newLexicon(50_000)
	text := l.text(100_000)
	return []trial{
		{input: "Alt and Cost", contenders: []contender{on("hand-written Viterbi", l.viterbi, text), on("ambi nd", l.divider(l.choice()), text)}},
		{input: "Filter and CostBy", contenders: []contender{on("hand-written Viterbi", l.viterbi, text), on("ambi nd", l.divider(l.lookUp()), text)}},
	}, nil
}

func segmentGrowth() ([]trial, error) {
	l := newLexicon(50_000)
	divide := l.divider(l.choice())
	return []trial{{input: "1 MB", unlike: true, contenders: []contender{
		on("ten runs on a tenth", repeated(10, divide), l.text(100_000)), on("ambi nd", divide, l.text(1_000_000)),
	}}}, nil
}
