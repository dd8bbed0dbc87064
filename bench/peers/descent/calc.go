package descent

import (
	"math"
	"strings"

	"github.com/ambi/ambi/internal/text/decimal"
)

// Calculate evaluates an expression.
func Calculate(text string) (float64, error) {
	s := &scanner{text: text}
	x := s.sum()
	return x, s.finish()
}

func (s *scanner) sum() float64 {
	for x := s.product(); ; {
		switch {
		case s.accept('+'):
			x += s.product()
		case s.accept('-'):
			x -= s.product()
		default:
			return x
		}
	}
}

func (s *scanner) product() float64 {
	for x := s.factor(); ; {
		switch {
		case s.accept('*'):
			x *= s.factor()
		case s.accept('/'):
			x /= s.factor()
		default:
			return x
		}
	}
}

func (s *scanner) factor() (x float64) {
	switch {
	case s.accept('-'):
		return -s.factor()
	case s.accept('('):
		x = s.sum()
		s.expect(')')
	default:
		if text := s.numeral(); text != "" {
			x = decimal.Float(text) // as ambi converts them
		} else {
			s.bad = true
		}
	}
	if s.next() == '*' && strings.HasPrefix(s.text[s.pos:], "**") {
		s.pos += 2
		return math.Pow(x, s.factor())
	}
	return x
}
