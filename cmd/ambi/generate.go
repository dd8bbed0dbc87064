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

func generateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate GRAMMAR",
		Short: "Print sentences of a grammar",
		Long: `Generate prints sentences, one to a line: the shortest first, or random ones.
Where the grammar skips blanks, one comes between two words, and none elsewhere.
A sentence with a line end or another control character in it is printed in
quotes; with --format json, every one is.`,
		Example: `  ambi generate grammars/english.cfg --limit 5
  ambi generate grammars/precedence.ebnf --random 3 --size 30 --seed 1`,
	}
	flags := cmd.Flags()
	limit := flags.Uint("limit", 20, "print at most `N` of the shortest (0: all)")
	random := flags.Uint("random", 0, "print `N` random sentences")
	size := flags.Uint("size", 20, "make random sentences about `N` characters or words long")
	onlyWith(cmd, "--random", "size")
	seed := addSeedFlag(cmd, "--random")
	isJSON := addFormatFlag(cmd)
	cmd.MarkFlagsMutuallyExclusive("limit", "random")
	v := newVerb(cmd)
	return v.does(func(g *grammar.Grammar, _ []string) error {
		s := v.screen
		asJSON, err := isJSON()
		if err != nil {
			return err
		}
		language, err := query.NewLanguage(g)
		if err != nil {
			return err
		}
		sentences := take(language.Sentences(cmd.Context()), int(*limit))
		if cmd.Flags().Changed("random") {
			sentences = randomSentences(language, rand.New(rand.NewPCG(seed(), 0)), *random, int(min(*size, 1<<30)))
		}
		s.doing("generating")
		printed := 0
		for sentence, err := range sentences {
			if err == nil {
				_, err = fmt.Fprintln(s, written(sentence, asJSON))
			}
			if errors.Is(err, explore.ErrNoSentence) {
				break
			}
			if err := errors.Join(err, cmd.Context().Err()); err != nil {
				return err
			}
			printed++
		}
		if printed == 0 && (*random > 0 || !cmd.Flags().Changed("random")) {
			s.write([]byte("the grammar has no sentence; see ambi check\n"), true)
			return errFound
		}
		return nil
	})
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
