package document

import (
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/notation"
)

// An RFC has no markup to tell its ABNF from formulas, C, XML and ASN.1. And many
// have only a rule or two, which add to those of another.

var (
	statement = lazy(`^[^;]*[^\s";>];\s*(?:/\*.*)?$`)
	quantity  = lazy(`^\s*\d+ +\pL`) // as in "T = 0 means"
	asn1Type  = lazy(`^(?:\{|SEQUENCE|SET|CHOICE|INTEGER|ENUMERATED|BOOLEAN|OBJECT|TEXTUAL-CONVENTION|STRING|IMPLICIT|\w+String)$`)
	// A repetition, an option, a choice or a number, in a text whose strings are empty.
	abnfMark = lazy(`[\s(\[=]\d*[*#]\d*[\pL("\[<]|\s\[\s*[\pL"]|[\pL"]\s+/\s+[\pL"]`)
)

// isASN1 reports whether some passages of an RFC, all in one style, are types and values.
func isASN1(passages []*passage) bool {
	types := filter(passages, func(p *passage) bool { return slices.ContainsFunc(p.tokens, asn1Type().MatchString) && !p.hasStrings() })
	return len(types) > 0 && passages[0].style == "::=" && 3*len(types) >= len(passages)
}

// isStatement reports whether p is a program's x = y; and not a rule with a comment.
func (p *passage) isStatement() bool {
	return p.style == "=" && !strings.Contains(p.name, "-") && statement().MatchString(p.first().text)
}

// rightSide returns what follows the definer of p.
func (p *passage) rightSide() string {
	var text strings.Builder
	text.WriteString(p.first().text[p.to:])
	for _, l := range p.lines[1:] {
		text.WriteString("\n" + l.text)
	}
	return strings.TrimLeft(strings.TrimSpace(text.String()), ":=/") // the definer may be on the second line
}

// readsAsABNF reports whether the right side of p is that of a rule in ABNF.
func (r *reader) readsAsABNF(p *passage) bool {
	_, err := notation.Read(r.ctx, "", "abnf", "a = "+p.rightSide())
	return err == nil
}

// isSurelyABNF reports whether p, which can be read so, is a rule even if it has nothing to do with any other.
func (p *passage) isSurelyABNF() bool {
	words := census(p.tokens, nil)
	hyphenated := strings.Contains(p.name, "-")
	switch {
	case p.tight || words.isSentence() || quantity().MatchString(p.rightSide()):
		return false
	case p.extends, words.strings > 0 && (hyphenated || words.marks()+words.unknown > 1):
		return true
	case strings.Contains(p.name, "_"):
		return false
	}
	return abnfMark().MatchString(" "+p.rightSide()) || hyphenated && words.unknown == 1 && len(p.tokens) == 1
}

// findABNF keeps the runs of an RFC's passages that are part of a grammar.
func (r *reader) findABNF(passages []*passage) []*passage {
	passages = filter(passages, func(p *passage) bool { return !p.isStatement() })
	for _, p := range passages {
		p.unreadable = !r.readsAsABNF(p)
		p.sure = !p.unreadable && p.isSurelyABNF()
	}
	if rules := withoutExamples(passages); len(rules) > 0 || !strings.Contains(r.text, "BNF") {
		return rules
	}
	return filter(passages, func(p *passage) bool { return !p.unreadable && !p.tight && p.hasStrings() })
}

// isOldABNF reports whether an RFC's rules are ABNF but for their ::=, as IMAP's
// and SMTP's were. They are unless more can be read in another way.
func (r *reader) isOldABNF(passages []*passage) bool {
	ebnf := filter(passages, func(p *passage) bool {
		_, err := notation.Read(r.ctx, "", "w3c", "a ::= "+p.rightSide())
		return err == nil
	})
	return len(filter(passages, r.readsAsABNF)) >= len(ebnf)
}
