package notation

import (
	"path"
	"strings"
	"unicode"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// findEmptyWords reads two quotes as nothing, unless they are the treebank's name of a rule.
func findEmptyWords(f *syntax.File) {
	undefined := undefinedIn(f)
	for e := range f.All() {
		if e.Text == "''" && undefined(e) || e.IsEmpty() && f.Source(e) == `""` {
			e.Kind, e.Text = syntax.Literal, ""
			warn(f, e.At, "this is read as nothing, but to NLTK it is a word that no sentence has; leave the alternative empty")
		}
	}
}

// hasTextbookSigns reports whether a file that was read as NLTK's has signs without
// quotes, such as + or (, which only a textbook would write. One rule with a sign
// does not outweigh a lexicon, or two rules of words in a file with NLTK's extension.
func hasTextbookSigns(f *syntax.File) bool {
	const lexicon = 5
	undefined, withSigns, withWords := undefinedIn(f), 0, 0
	for _, r := range f.Rules {
		sign, word := 0, 0
		for e := range r.Body.All() {
			if undefined(e) && !strings.ContainsFunc(e.Text, unicode.IsLetter) {
				sign = 1
			} else if e.Kind == syntax.Literal && len(e.Text) > 1 && !strings.ContainsFunc(e.Text, isNoLetter) {
				word = 1
			}
		}
		withSigns, withWords = withSigns+sign, withWords+word
	}
	extension := strings.ToLower(path.Ext(f.Name))
	outweighed := withWords >= lexicon || withWords >= 2 && (extension == ".cfg" || extension == ".pcfg")
	return withSigns > 1 || withSigns == 1 && !outweighed
}

func isNoLetter(r rune) bool { return !unicode.IsLetter(r) }

// doubtRepeatedProductions warns of a production that is there twice, since NLTK's
// parsers count it once.
func doubtRepeatedProductions(f *syntax.File) {
	seen := map[string]bool{}
	var production []byte
	for _, r := range f.Rules {
		for _, arm := range r.Body.Parts(syntax.Alt) {
			production = append(production[:0], r.Name...)
			for _, e := range arm.Parts(syntax.Seq) {
				production = append(append(production, '\n', byte(e.Kind)), e.Text...)
			}
			if seen[string(production)] {
				warn(f, arm.At, r.Name+" has this alternative twice, which doubles its parses; NLTK counts it once")
			}
			seen[string(production)] = true
		}
	}
}
