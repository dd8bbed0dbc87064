// Package yacc has the calculator as goyacc makes it, with a lexer written by hand.
package yacc

//go:generate go run golang.org/x/tools/cmd/goyacc@v0.53.0 -l -v "" -o calc.go calc.y

import (
	"errors"

	"github.com/ambi/ambi/internal/text/decimal"
)

type lexer struct {
	text   string
	pos    int
	result float64
	err    error
}

// Calculate evaluates an expression.
func Calculate(text string) (float64, error) {
	l := &lexer{text: text}
	yyParse(l)
	return l.result, l.err
}

func (l *lexer) Error(message string) { l.err = errors.New(message) }

func (l *lexer) Lex(v *yySymType) int {
	for l.pos < len(l.text) && l.text[l.pos] == ' ' {
		l.pos++
	}
	if l.pos == len(l.text) {
		return 0
	}
	start := l.pos
	for l.pos < len(l.text) && (l.text[l.pos]-'0' < 10 || l.text[l.pos] == '.') {
		l.pos++
	}
	if l.pos > start {
		v.x = decimal.Float(l.text[start:l.pos]) // as ambi converts them
		return NUMBER
	}
	l.pos++
	if l.text[start] == '*' && l.pos < len(l.text) && l.text[l.pos] == '*' {
		l.pos++
		return POWER
	}
	return int(l.text[start])
}
