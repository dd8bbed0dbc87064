package notation

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// What follows makes sense of rules whose terminals have no quotes.

// lastRemark is a comment that ends a line. Since # and // may be terminals, it
// must stand apart or have several words.
const lastRemark = `(?:(?:\t|  )(?:#|//) *\pL\p{Ll}{2}[^<|\n]*|[ \t](?:#|//) *\pL\p{Ll}* \p{Ll}{3}[^<|"'\n]*)$`

// dropPunctuation takes off the commas and the full stop of rules that are set
// as a sentence. It does so only if every rule has one.
func dropPunctuation(f *syntax.File) {
	var marked []expr
	for _, r := range f.Rules {
		last := lastSymbol(r)
		if n := len(last.Text); last.Kind == syntax.Name && strings.Contains(",;.", last.Text[n-1:]) && f.Text[last.At.End-2] != ' ' {
			marked = append(marked, last)
		} else if rest := f.Text[last.At.End:]; !strings.HasPrefix(rest, ",") && !strings.HasPrefix(rest, ";") { // which the reader took
			return
		}
	}
	if len(f.Rules) > 1 {
		for _, e := range marked {
			e.Text, e.At.End = e.Text[:len(e.Text)-1], e.At.End-1
			if e.Text == "" { // it came after ε or a string
				e.Kind = syntax.Seq
			}
		}
	}
}

// oneLetter is how a textbook names a rule, when it writes aSb without blanks.
var oneLetter = lazy(`^\p{Lu}[0-9₀-₉]*['’′]*`)

// findTerminals sorts a textbook's symbols. One that has no rule is a terminal,
// unless it begins with a capital and no terminal could. If all rules have
// one-letter names, symbols may be run together.
func findTerminals(f *syntax.File) {
	defined := definedIn(f)
	short := !slices.ContainsFunc(f.Rules, func(r *syntax.Rule) bool { return oneLetter().FindString(r.Name) != r.Name })
	for _, r := range f.Rules {
		for _, arm := range r.Body.Parts(syntax.Alt) {
			var symbols []expr
			for _, e := range arm.Parts(syntax.Seq) {
				switch first, _ := utf8.DecodeRuneInString(e.Text); {
				case e.Kind != syntax.Name || defined[e.Text]:
					symbols = append(symbols, new(*e))
				case slices.Contains(emptyMarks, e.Text):
					symbols = append(symbols, &syntax.Expr{Kind: syntax.Literal, Text: e.Text, At: e.At})
				case short:
					symbols = append(symbols, splitLetters(e, defined)...)
				case unicode.IsUpper(first) && strings.ToUpper(e.Text) != e.Text && wordOrSigns().FindString(e.Text) == e.Text:
					symbols = append(symbols, new(*e))
				default:
					symbols = append(symbols, splitWords(e, defined)...)
				}
			}
			*arm = syntax.Expr{Kind: syntax.Seq, Kids: symbols, At: arm.At, Depth: 1, Prec: arm.Prec}
		}
	}
}

// splitLetters cuts a run such as aSb into capitals, which are rules, and the rest.
func splitLetters(run expr, defined map[string]bool) (symbols []expr) {
	for at, text := run.At.Start, run.Text; text != ""; {
		kind, piece := syntax.Name, oneLetter().FindString(text)
		for _, size := utf8.DecodeRuneInString(piece); len(piece) > size && !defined[piece]; { // S1 may be S and then 1
			_, last := utf8.DecodeLastRuneInString(piece)
			piece = piece[:len(piece)-last]
		}
		if piece == "" {
			kind, piece = syntax.Literal, text
			if i := strings.IndexFunc(text, unicode.IsUpper); i > 0 {
				piece = text[:i]
			}
		}
		symbols = append(symbols, &syntax.Expr{Kind: kind, Text: piece, At: det.Span{Start: at, End: at + len(piece)}})
		at, text = at+len(piece), text[len(piece):]
	}
	return symbols
}

var wordOrSigns = lazy(hyphenated + `['’′]*|[^\pL_]+`)

// splitWords cuts a run such as (expr) into rules and the rest, if it has a rule in it.
func splitWords(run expr, defined map[string]bool) (symbols []expr) {
	pieces := wordOrSigns().FindAllString(run.Text, -1)
	if !slices.ContainsFunc(pieces, func(piece string) bool { return defined[piece] }) {
		pieces = []string{run.Text}
	}
	at := run.At.Start
	for _, piece := range pieces {
		e := &syntax.Expr{Kind: syntax.Literal, Text: piece, At: det.Span{Start: at, End: at + len(piece)}}
		if defined[piece] {
			e.Kind = syntax.Name
		}
		symbols, at = append(symbols, e), e.At.End
	}
	return symbols
}

// emptyMarks stand for the empty string, but only as a whole alternative: λ x . e has a terminal.
var emptyMarks = []string{"ε", "λ", "Λ", "∈", "є", "Є", "eps", "epsilon", `\epsilon`, `\varepsilon`, "lambda", `\lambda`, "%empty"}

func isUnquoted(f *syntax.File, e expr) bool {
	return e.Kind == syntax.Literal && e.Text != "" && f.Source(e) == e.Text
}

// soleSymbol returns what an alternative has, if that is just one terminal without quotes.
func soleSymbol(f *syntax.File, arm expr) (symbol expr, ok bool) {
	symbols := arm.Parts(syntax.Seq)
	if len(symbols) != 1 || !isUnquoted(f, symbols[0]) {
		return nil, false
	}
	return symbols[0], true
}

func findEmpty(f *syntax.File) {
	for _, r := range f.Rules {
		for _, arm := range r.Body.Parts(syntax.Alt) {
			if e, ok := soleSymbol(f, arm); ok && slices.Contains(emptyMarks, e.Text) {
				e.Text = ""
			}
		}
	}
}

// findRanges fills in 0 | 1 | ... | 9. Dots with no characters around them stay a terminal.
func findRanges(f *syntax.File) {
	for _, r := range f.Rules {
		arms := slices.Clone(r.Body.Parts(syntax.Alt))
		for i, arm := range arms {
			if symbols := arm.Parts(syntax.Seq); len(symbols) == 1 {
				arms[i] = symbols[0]
			}
			if e, ok := soleSymbol(f, arm); ok && (e.Text == "..." || e.Text == "…") && i+1 < len(arms) {
				arms[i] = nil
			}
		}
		if filled, err := fillEllipses(arms); err == nil && len(filled) < len(arms) {
			r.Body.Kids = filled
		}
	}
}
