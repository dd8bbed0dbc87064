package source

import (
	"io"
	"strings"
	"unicode/utf8"
)

// A Window is the part of a stream that is being parsed, with enough of what
// came before for an excerpt.
type Window struct {
	r      io.Reader
	buffer strings.Builder // only ever appended to, so its strings stay valid
	text   string          // all that is in the buffer
	origin Position        // of the buffer
	start  int             // of what has not been consumed
	redone int             // bytes of that which have been parsed in vain
	chunk  []byte
	err    error
}

const (
	chunkSize = 32 << 10
	margin    = utf8.UTFMax * (charsBefore + 2) // bytes that an excerpt may need, on either side
)

// NewWindow returns a window at the start of r, with nothing read.
func NewWindow(r io.Reader) *Window {
	return &Window{r: r, origin: Start, chunk: make([]byte, chunkSize)}
}

// Rest returns what has been read and not consumed. It may end within a character.
func (w *Window) Rest() string { return w.text[w.start:] }

// Offset returns where Rest begins in the stream.
func (w *Window) Offset() int { return w.origin.Offset + w.start }

// Err returns why no more can be read: io.EOF, another error, or nil.
func (w *Window) Err() error { return w.err }

// Advance consumes n bytes.
func (w *Window) Advance(n int) { w.start, w.redone = w.start+n, 0 }

// Fill makes Rest longer, because it was too short to parse. One read will do,
// until the attempts have cost a good deal more than parsing it once. Then Rest
// is doubled, which keeps the time linear however small the reads.
func (w *Window) Fill() {
	w.slide()
	rest := len(w.Rest())
	want := rest + 1
	w.redone += rest
	if w.redone > 1<<20+8*rest {
		want = 2 * rest
	}
	for len(w.Rest()) < want && w.err == nil {
		w.read()
	}
}

// slide lets go of what has been consumed, if that is worth a copy.
func (w *Window) slide() {
	if w.start < max(chunkSize, len(w.Rest())) {
		return
	}
	keep := len(WholeCharacters(w.text[:w.start-margin]))
	w.origin = w.origin.After(w.text, keep)
	kept := w.buffer.String()[keep:]
	w.buffer = strings.Builder{}
	w.buffer.Grow(len(kept) + 2*chunkSize)
	w.buffer.WriteString(kept)
	w.text, w.start = w.buffer.String()[:len(w.text)-keep], w.start-keep
}

func (w *Window) read() {
	n := 0
	for tries := 0; n == 0 && w.err == nil; tries++ {
		n, w.err = w.r.Read(w.chunk)
		if tries == 100 && n == 0 && w.err == nil {
			w.err = io.ErrNoProgress
		}
	}
	w.buffer.Grow(n) // which doubles
	w.buffer.Write(w.chunk[:n])
	w.text = w.buffer.String()
}

// Around returns a text that has all that an excerpt at pos in Rest would show,
// where in that text Rest begins, and the position of the text.
func (w *Window) Around(pos int) (text string, start int, origin Position) {
	for w.err == nil && len(w.Rest()) < pos+margin && !strings.ContainsAny(w.Rest()[pos:], "\r\n") {
		w.read()
	}
	return w.text, w.start, w.origin
}

// WholeCharacters returns text without a character that is cut short at its end.
func WholeCharacters(text string) string {
	for i := len(text) - 1; i >= 0 && i > len(text)-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) && !utf8.FullRuneInString(text[i:]) {
			return text[:i]
		}
	}
	return text
}
