package query

import (
	"errors"

	"golang.org/x/text/unicode/norm"

	"github.com/ambi/ambi/nd"
)

// BlameNormalization returns a hint if p gets past a mistake in text once that
// is in another of Unicode's normal forms, and otherwise "".
func BlameNormalization(p Parser, text string, mistake *nd.SyntaxError, opts ...nd.RunOption) string {
	const near = 256 // bytes, which is more than a terminal has
	start := min(mistake.Offset, len(text))
	end := min(start+len(mistake.Found), len(text))
	text = text[:min(end+near, len(text))]
	for _, try := range []struct {
		form norm.Form
		hint string
	}{
		{norm.NFC, "that differs only in Unicode normalisation: the grammar has the composed form (NFC), and the input does not"},
		{norm.NFD, "that differs only in Unicode normalisation: the grammar has the decomposed form (NFD), and the input does not"},
	} {
		if try.form.IsNormalString(text[max(start-near, 0):]) {
			continue
		}
		_, err := p.Count(try.form.String(text), opts...)
		next, failed := errors.AsType[*nd.SyntaxError](err)
		if err == nil || failed && start < end && next.Offset >= len(try.form.String(text[:end])) {
			return try.hint
		}
	}
	return ""
}
