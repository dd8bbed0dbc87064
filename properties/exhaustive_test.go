package properties

import (
	"cmp"
	"testing"

	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/properties/internal/model"
)

// allTerms returns every term of exactly size nodes over leaves.
func allTerms(size int, leaves []*model.Term, unary, binary []model.Op) (terms []*model.Term) {
	if size == 1 {
		return leaves
	}
	for _, op := range unary {
		for _, kid := range allTerms(size-1, leaves, unary, binary) {
			terms = append(terms, model.New(op, kid))
		}
	}
	for left := 1; left < size-1; left++ {
		for _, a := range allTerms(left, leaves, unary, binary) {
			for _, b := range allTerms(size-1-left, leaves, unary, binary) {
				for _, op := range binary {
					terms = append(terms, model.New(op, a, b))
				}
			}
		}
	}
	return terms
}

var (
	tinyInputs = []string{"", "a", "b", "aa", "ab", "ba", "bb", "aaa", "aab", "aba", "baa"}
	a          = token("a")
	b          = token("b")
	nothing    = &model.Term{Op: model.Succeed, Text: "x"}
	self       = &model.Term{Op: model.Call}
	binary     = []model.Op{model.Alt, model.Seq}
)

func TestEveryTinyParserOnEveryTinyInput(t *testing.T) {
	t.Parallel()
	unary := []model.Op{model.Many, model.Option, model.Determ, model.Not, model.Just, model.Matched}
	for size := 1; size <= testsize.Pick(3, 4); size++ {
		for _, term := range allTerms(size, []*model.Term{a, b, nothing}, unary, binary) {
			for _, input := range tinyInputs {
				c := model.Case{Parsers: []*model.Term{term}, Input: input}
				if fault := listsAgree(model.Text, c, model.Verdict{List: c.Textbook(term, input)}); fault != "" {
					t.Fatal(c, "\n", fault)
				}
			}
		}
	}
}

func TestEveryTinyRuleOnEveryTinyInput(t *testing.T) {
	t.Parallel()
	for size := 1; size <= testsize.Pick(5, 7); size += 2 {
		for _, body := range allTerms(size, []*model.Term{a, nothing, self}, nil, binary) {
			for _, input := range []string{"", "a", "aa", "aaa"}[:4-size/7] {
				c := model.Case{Parsers: []*model.Term{self}, Rules: []*model.Term{body}, Input: input}
				want := c.BruteForce(self)
				if want.GaveUp {
					t.Fatal(c, "\nis too much for brute force")
				}
				if fault := cmp.Or(listsAgree(model.Text, c, want), forestAgrees(c, want, engines[0].option)); fault != "" {
					t.Fatal(c, "\n", fault)
				}
			}
		}
	}
}
