package grammar

import (
	"fmt"
	"strings"

	"github.com/ambi/ambi/grammar/internal/document"
	"github.com/ambi/ambi/grammar/internal/syntax"
	"github.com/ambi/ambi/internal/text/textfile"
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
	text, err := textfile.Clean(in.data)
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
	return f, err
}
