package cfg

import "iter"

// Insertions yields each sentence of a normal grammar that is letters with some
// of marks put in, at most one before each letter. What it yields is reused. Of
// two sentences, the one that goes longer without a mark comes first. It gives up
// once maxSteps have passed without a sentence.
func (l *Lengths) Insertions(letters, marks []int, maxSteps int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		c, sentence := newChart(l, Infinite-1), make([]int, 0, 2*len(letters))
		var extend func(rest []int, mayMark bool) bool
		through := func(letter int, rest []int, mayMark bool) bool {
			c.read(letter)
			sentence = append(sentence, letter)
			goOn := extend(rest, mayMark)
			sentence = sentence[:len(sentence)-1]
			c.unread()
			return goOn
		}
		extend = func(rest []int, mayMark bool) bool {
			switch {
			case len(rest) == 0 && c.last().accepts:
				c.steps = 0
				return yield(sentence)
			case len(rest) == 0 || len(c.last().scanning) == 0:
				return true
			case c.steps > maxSteps || !through(rest[0], rest[1:], true):
				return false
			}
			for i := 0; mayMark && i < len(marks); i++ {
				if !through(marks[i], rest, false) {
					return false
				}
			}
			return true
		}
		extend(letters, true)
	}
}
