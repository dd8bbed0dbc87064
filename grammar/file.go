package grammar

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ambi/ambi/grammar/internal/document"
	"github.com/ambi/ambi/grammar/internal/notation"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/text/textfile"
	"github.com/ambi/ambi/nd"
)

type file struct {
	name string
	data []byte
}

const maxFile = 16 << 20

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func (in file) read(s *settings) (*syntax.File, error) {
	if len(in.data) > maxFile {
		return nil, fmt.Errorf("%s: a grammar may be %d MiB long at most", in.name, maxFile>>20)
	}
	charset, err := textfile.Lookup(s.encoding)
	if err != nil {
		return nil, err
	}
	text, guessed, err := charset.Clean(in.data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.name, err)
	}
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	f, err := document.Read(s.ctx, in.name, s.notation, text)
	if err == nil && len(f.Rules) == 0 {
		err = fmt.Errorf("%s: there are no rules in it", in.name)
	}
	if mistake, ok := err.(*nd.SyntaxError); ok { // and not one that has a cause already
		if advice := notation.Advise(text, mistake); advice != "" {
			err = fmt.Errorf("%w\n  %s", err, advice)
		}
	}
	if guessed {
		return in.doubtEncoding(f, err)
	}
	return f, err
}

// doubtEncoding adds to the outcome of reading that the encoding was guessed.
func (in file) doubtEncoding(f *syntax.File, err error) (*syntax.File, error) {
	doubt := "the file is not UTF-8, so it is read as Windows-1252; " + textfile.Suggest(in.data)
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok && !strings.ContainsFunc(mistake.Error(), isBeyondASCII) {
		return nil, err
	}
	if err != nil {
		return nil, fmt.Errorf("%w\n  %s", err, doubt)
	}
	start, end := textfile.FirstForeign(f.Text)
	f.Warnings = slices.Insert(f.Warnings, 0, syntax.Warning{At: nd.Span{Start: start, End: end}, Text: doubt})
	return f, nil
}

func isBeyondASCII(r rune) bool { return r > unicode.MaxASCII }
