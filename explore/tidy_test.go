package explore_test

import (
	"slices"
	"testing"

	"github.com/ambi/ambi/nd"
)

func TestOnlyATidyLanguageLeavesOutTheOtherBlanks(t *testing.T) {
	p := nd.Layout(nd.Symbol(' '), seq(nd.Keyword("go"), nd.Alt(nd.Keyword("on"), nd.Token("!"))))
	for tidy, want := range map[bool][]string{false: {"go!", "go! ", "go !"}, true: {"go!", "go on"}} {
		language := languageOf(t, p)
		language.Tidy = tidy
		var got []string
		for sentence, err := range language.Sentences(ctx) {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, sentence)
			if len(got) == 3 {
				break
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("Tidy %v: got %q, want %q", tidy, got, want)
		}
	}
}
