package main

import (
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
)

// A generator is the verb generate.
type generator struct {
	*verb
	limit, random, misses, size uint
	cover, asJSON               bool
	seed                        func() uint64
}

// The default sizes.
const randomSize, coverSize = 20, 50

func generateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate GRAMMAR",
		Short: "Print sentences of a grammar, or near misses",
		Long: `Generate prints sentences, one to a line: the shortest first, random ones, or a few
that use every alternative. It can also print near misses, which the grammar refuses.
Where the grammar skips blanks, one comes between two words, and none elsewhere.
A sentence with a line end or another control character in it is printed in
quotes; with --format json, every one is.`,
		Example: `  ambi generate grammars/english.cfg --limit 5
  ambi generate grammars/precedence.ebnf --random 3 --size 30 --seed 1
  ambi generate grammars/precedence.ebnf --cover > accepted.txt
  ambi generate grammars/precedence.ebnf --near-misses 100 > refused.txt`,
	}
	v, flags := &generator{verb: newVerb(cmd)}, cmd.Flags()
	flags.UintVar(&v.limit, "limit", 20, "print at most `N` of the shortest (0: all)")
	flags.UintVar(&v.random, "random", 0, "print `N` random sentences")
	flags.UintVar(&v.misses, "near-misses", 0, "print `N` inputs that are one slip from a random sentence, and have no parse")
	flags.BoolVar(&v.cover, "cover", false, "print a few sentences that together use every alternative, and report any that none can")
	flags.UintVar(&v.size, "size", 0, fmt.Sprintf("make sentences about `N` characters, words or tokens long (default: %d, or %d with --cover)", randomSize, coverSize))
	onlyWith(cmd, "--random, --near-misses or --cover", "size")
	v.seed = addSeedFlag(cmd, "--random or --near-misses")
	isJSON := addFormatFlag(cmd)
	cmd.MarkFlagsMutuallyExclusive("limit", "random", "near-misses", "cover")
	return v.does(func(g *grammar.Grammar, _ []string) (err error) {
		v.asJSON, err = isJSON()
		if err != nil {
			return err
		}
		v.screen.doing("generating")
		if v.cover {
			return v.printCover(g)
		}
		language, err := query.NewLanguage(g)
		if err != nil {
			return err
		}
		switch r := rand.New(rand.NewPCG(v.seed(), 0)); {
		case flags.Changed("random"):
			return v.print(randomSentences(language, r, v.random, v.sizeOr(randomSize)))
		case flags.Changed("near-misses"):
			return v.print(v.nearMisses(g, language, r))
		}
		return v.print(orNoSentence(take(language.Sentences(cmd.Context()), int(v.limit))))
	})
}

func (v *generator) sizeOr(byDefault int) int {
	if v.cmd.Flags().Changed("size") {
		return int(min(v.size, 1<<30))
	}
	return byDefault
}

func (v *generator) print(sentences iter.Seq2[string, error]) error {
	for sentence, err := range sentences {
		if err == nil {
			_, err = fmt.Fprintln(v.screen, written(sentence, v.asJSON))
		}
		if errors.Is(err, explore.ErrNoSentence) {
			v.say("the grammar has no sentence; see ambi check")
			return errFound
		}
		if err := errors.Join(err, v.cmd.Context().Err()); err != nil {
			return err
		}
	}
	return v.cmd.Context().Err()
}

// orNoSentence yields sentences or, if there are none, that error.
func orNoSentence(sentences iter.Seq2[string, error]) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		none := true
		for sentence, err := range sentences {
			none = false
			if !yield(sentence, err) {
				return
			}
		}
		if none {
			yield("", explore.ErrNoSentence)
		}
	}
}

func randomSentences(language query.Language, r *rand.Rand, n uint, size int) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for range n {
			if !yield(language.Random(r, size)) {
				return
			}
		}
	}
}

func written(sentence string, asJSON bool) string {
	switch {
	case asJSON:
		return draw.JSONString(sentence)
	case !utf8.ValidString(sentence) || strings.ContainsFunc(sentence, func(r rune) bool { return r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) }):
		return strconv.Quote(sentence)
	}
	return sentence
}
