package notation

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ambi/ambi/det"
	"github.com/ambi/ambi/grammar/internal/syntax"
)

// extensions are those that name one notation. People write .bnf for any, .ebnf
// for any but ABNF, and .cfg for a textbook's grammar as well as for NLTK's.
var extensions = map[string]string{
	".abnf": "abnf", ".gbnf": "gbnf", ".wsn": "wirth", ".isoebnf": "iso", ".iso-ebnf": "iso",
	".y": "yacc", ".yy": "yacc", ".ypp": "yacc", ".yacc": "yacc", ".jison": "yacc",
}

func (in source) extension() string { return strings.ToLower(path.Ext(in.name)) }

// readByExtension reads a file in the notation that its extension names. If that
// fails and another can read it, the mistake is only a warning.
func (in source) readByExtension(notation string) (*syntax.File, error) {
	f, err := in.readFirst(notation)
	mistake, ok := errors.AsType[*det.SyntaxError](err)
	if !ok {
		return f, err
	}
	f, err = in.readByContent()
	if err == nil && len(f.Rules) > 0 {
		at := det.Span{Start: mistake.Offset, End: mistake.Offset}
		warn(f, at, fmt.Sprintf("the file's extension says %s, which cannot have this; the whole file is read as %s", notation, f.Notation))
		return f, nil
	}
	// A file that fails before its first definition may have the wrong name.
	other, ok := errors.AsType[*det.SyntaxError](err)
	if ok && other.Offset > mistake.Offset && !strings.ContainsAny(sampleOf(in.text[:mistake.Offset]), "=%") && notation != "yacc" {
		return nil, other
	}
	return nil, mistake
}

// preferEBNF returns a reading in EBNF of a file that was taken for ABNF, if it
// uses no core rule and would lack no other.
func preferEBNF(abnf *syntax.File, reread rereader) *syntax.File {
	core, undefined := definedIn(coreRules()), undefinedIn(abnf)
	if abnf.Has(func(e expr) bool { return core[e.Text] && undefined(e) }) {
		return abnf
	}
	if f := reread("wirth", "iso"); f != nil && (abnf.Has(undefined) || !f.Has(undefinedIn(f))) {
		return f
	}
	return abnf
}

// readHeadless reads a file for ANTLR that does not begin as one should. Its rules may
// yet be those of another notation.
func (in source) readHeadless() (*syntax.File, error) {
	f, err := in.readByContent()
	if err != nil || len(f.Rules) == 0 {
		return in.readFirst("antlr")
	}
	text := fmt.Sprintf(`a grammar for ANTLR begins with "grammar Name;", which this lacks; it is read as %s, with no lexer`, f.Notation)
	f.Warnings = slices.Insert(f.Warnings, 0, syntax.Warning{At: f.Rules[0].At, Text: text})
	return f, nil
}
