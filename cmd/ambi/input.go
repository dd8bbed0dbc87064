package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/internal/engine"
	"github.com/ambi/ambi/internal/text/textfile"
	"github.com/ambi/ambi/nd"
)

// An input is one text to parse.
type input struct {
	text    string
	number  int    // among all the inputs, from 1
	file    string // "" for -e
	line    int    // of the file, if the input is just that line
	several bool   // there may be others
	loose   bool   // a byte-order mark and a last line end may be dropped
	note    string // about how it was read
}

// name returns what headings and messages call the input.
func (in input) name() string {
	if in.line > 0 {
		return fmt.Sprintf("%s:%d", cmp.Or(in.file, "-e"), in.line)
	}
	return cmp.Or(in.file, fmt.Sprintf("%.40q", in.text))
}

// origin returns the members that tie a result in JSON to the input, each after a comma.
func (in input) origin() string {
	members := fmt.Sprintf(`,"input":%d`, in.number)
	if in.file != "" {
		members += `,"file":` + draw.JSONString(in.file)
	}
	if in.line > 0 {
		members += fmt.Sprintf(`,"line":%d`, in.line)
	}
	return members
}

// originInBatch is origin, for a format that has no need of it with only one input.
func (in input) originInBatch() string {
	if in.several {
		return in.origin()
	}
	return ""
}

type inputFlags struct {
	cmd          *cobra.Command
	texts        []string
	lines, exact bool
	charset      textfile.Charset
}

func addInputFlags(cmd *cobra.Command) *inputFlags {
	f := &inputFlags{cmd: cmd}
	cmd.Flags().StringArrayVarP(&f.texts, "text", "e", nil, "parse `TEXT`, exactly as given (may be repeated)")
	cmd.Flags().BoolVar(&f.lines, "lines", false, "each line is an input")
	cmd.Flags().BoolVar(&f.exact, "exact", false, "take a file's bytes as they are: no decoding, and nothing dropped")
	addCheck(cmd, func([]string) (err error) {
		f.charset, err = textfile.Lookup(encodingOf(cmd))
		return err
	})
	return f
}

// several reports whether there may be more than one input.
func (f *inputFlags) several(files []string) bool { return f.lines || len(f.texts)+len(files) > 1 }

// paths returns files, or standard input if there is no other input.
func (f *inputFlags) paths(files []string) []string {
	if len(f.texts)+len(files) == 0 {
		return []string{"-"}
	}
	return files
}

// inputs yields the texts, then the files, or else standard input.
func (f *inputFlags) inputs(files []string) iter.Seq2[input, error] {
	return func(yield func(input, error) bool) {
		for _, text := range f.texts {
			if !f.literal(text, yield) {
				return
			}
		}
		for _, file := range f.paths(files) {
			if !f.open(file, yield) {
				return
			}
		}
	}
}

// literal yields a text, or each of its lines, and reports whether to go on.
func (f *inputFlags) literal(text string, yield func(input, error) bool) bool {
	in := input{text: text}
	if f.lines {
		return f.split(in, strings.NewReader(text), true, yield)
	}
	return yield(in, nil)
}

// open yields a file, or each of its lines, and reports whether to go on.
func (f *inputFlags) open(path string, yield func(input, error) bool) bool {
	in := input{file: "stdin", loose: !f.exact}
	r := f.cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%w; to parse a text and not a file, put -e before it", err)
		}
		if err != nil {
			yield(in, err)
			return false
		}
		defer file.Close()
		in.file, r = path, file
	}
	if f.lines {
		return f.split(in, r, f.exact, yield)
	}
	err := f.read(&in, r)
	if err != nil {
		err = fmt.Errorf("%s: %w", in.file, err)
	}
	return yield(in, err) && err == nil
}

// limit returns the error for an input that is longer than its Max. An input
// is held in memory, so a limit that is set on that bounds it too.
func (f *inputFlags) limit() *nd.LimitError {
	length := (&engine.Options{MaxInput: amountOf(f.cmd, "max-input")}).InputLimit()
	if memory := amountOf(f.cmd, "max-memory"); 0 < memory && memory < length {
		return &nd.LimitError{Limit: "MaxMemory", Max: memory}
	}
	return &nd.LimitError{Limit: "MaxInput", Max: length}
}

const exactNote = "; --exact takes the bytes as they are"

// guessedNote is for a file that has data, and whose encoding was guessed.
func guessedNote(file string, data []byte) string {
	return fmt.Sprintf("%s: not UTF-8, so read as Windows-1252; %s", file, textfile.Suggest(data))
}

func (f *inputFlags) read(in *input, r io.Reader) error {
	limit := f.limit()
	data, err := textfile.ReadAll(r, limit.Max)
	switch {
	case err == textfile.ErrTooLong:
		return limit
	case err != nil:
		return err
	case f.exact:
		in.text = string(data)
		return nil
	}
	var encoding string
	in.text, encoding, err = f.charset.Decode(data)
	if err != nil {
		return fmt.Errorf("%w; or take its bytes with --exact", err)
	}
	if encoding == textfile.Windows1252 {
		in.note = guessedNote(in.file, data) + exactNote
	}
	return nil
}

// split yields each line of r as it comes, and reports whether to go on.
func (f *inputFlags) split(in input, r io.Reader, exact bool, yield func(input, error) bool) bool {
	limit, noted := f.limit(), false
	for line, err := range f.charset.Lines(r, limit.Max, exact) {
		in.text, in.line, in.note = line.Text, in.line+1, ""
		switch {
		case err == textfile.ErrTooLong:
			err = fmt.Errorf("%s: %w", in.name(), limit)
		case err != nil && line.Guessed != nil:
			err = fmt.Errorf("%s: %w; or take its bytes with --exact", in.file, err)
		case err != nil:
			err = fmt.Errorf("%s: %w", in.file, err)
		case line.Guessed != nil && !noted:
			in.note, noted = guessedNote(in.file, line.Guessed)+exactNote, true
		}
		if !yield(in, err) || err != nil {
			return false
		}
	}
	return true
}

// attempt calls parse on the input's text. While that is a syntax error that a
// byte-order mark or the last line end may be to blame for, it drops that.
func (in input) attempt(parse func(text string) error) error {
	text := in.text
	err := parse(text)
	mistake, retry := errors.AsType[*nd.SyntaxError](err)
	if retry && in.loose && strings.HasPrefix(text, textfile.BOM) {
		text = text[len(textfile.BOM):]
		err = parse(text)
		mistake, retry = errors.AsType[*nd.SyntaxError](err)
	}
	const nearEnd = 1024 // a mistake further back is not worth parsing a long file again for
	short := strings.TrimSuffix(strings.TrimSuffix(text, "\n"), "\r")
	if retry && in.loose && short != text && mistake.Offset >= len(short)-nearEnd {
		again := parse(short)
		if _, failed := errors.AsType[*nd.SyntaxError](again); !failed || mistake.Offset <= len(short) {
			err = again
		}
	}
	return in.locate(err, text)
}

// locate puts the input's file and line into an error about text, and adds a hint.
func (in input) locate(err error, text string) error {
	if limit, ok := errors.AsType[*nd.LimitError](err); ok && in.line > 0 {
		limit.Line = in.line
	}
	if mistake, ok := errors.AsType[*nd.SyntaxError](err); ok {
		mistake.File = in.file
		if in.file == "" && in.several {
			mistake.File = fmt.Sprint("input ", in.number)
		}
		if in.line > 0 {
			mistake.Line = in.line
		}
		if in.line > 0 && mistake.Unclosed != nil {
			mistake.Unclosed.Line = in.line
		}
		if hint := hintFor(text, mistake); hint != "" {
			return fmt.Errorf("%w\n  %s", err, hint)
		}
	}
	return err
}

// hintFor names a cause that is hard to see: what an editor or a page has done.
func hintFor(text string, mistake *nd.SyntaxError) string {
	rest := text[min(mistake.Offset, len(text)):]
	expected := strings.Join(mistake.Expected, " ")
	switch r, _ := utf8.DecodeRuneInString(rest); {
	case strings.HasPrefix(rest, "\r\n"):
		return "the lines of the input end in CRLF, and the grammar wants no CR here"
	case r == '\r':
		return "the lines of the input end in CR, which the grammar does not want here"
	case r == '\n' && (strings.Contains(expected, `"\r`) || strings.Contains(expected, "%x0D") || slices.Contains(mistake.Expected, "CR")):
		return "the lines of the input end in LF, and the grammar wants CRLF"
	case r == '\ufeff':
		return "that is a byte-order mark"
	case r == '\u00a0' || r == '\u202f':
		return "that is a no-break space, not a space"
	case strings.ContainsRune("“”„‘’", r):
		return "that is a typographic quote, not a straight one"
	case strings.ContainsRune("–—−‐‑", r):
		return "that is a typographic dash, not a hyphen"
	}
	return ""
}
