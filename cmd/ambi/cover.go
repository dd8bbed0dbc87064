package main

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/ambi/ambi/cmd/ambi/internal/cover"
	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/grammar"
)

// printCover is generate with --cover.
func (v *generator) printCover(g *grammar.Grammar) error {
	found, err := cover.Find(v.cmd.Context(), g, v.sizeOr(coverSize))
	if err != nil {
		return err
	}
	for i, sentence := range found.Sentences {
		fmt.Fprintln(v.screen, written(sentence, v.asJSON))
		if v.asJSON && !utf8.ValidString(sentence) {
			v.say(fmt.Sprintf("sentence %d has bytes that JSON cannot hold; it is %q", i+1, sentence))
		}
	}
	for _, m := range found.Missed {
		v.say(fmt.Sprintf("%s: not covered in %s: %s: %s", m.Place, m.Rule, draw.Shorten(m.Alternative, 80), m.Reason))
	}
	if n := len(found.Unused); n > 0 {
		v.remark(fmt.Sprintf("not counted, since no parse from %s has them: %s (%s)", g.Start(), plural(n, "rule"), draw.Shorten(strings.Join(found.Unused, ", "), 80)))
	}
	v.remark(fmt.Sprintf("%d of %s covered, by %s", found.Alternatives-len(found.Missed), plural(found.Alternatives, "alternative"), plural(len(found.Sentences), "sentence")))
	if found.Missed != nil || found.Sentences == nil {
		return errFound
	}
	return nil
}
