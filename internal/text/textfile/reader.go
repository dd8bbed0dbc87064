package textfile

import (
	"bufio"
	"io"

	"golang.org/x/text/transform"
)

// decodeWide returns the text of source as UTF-8 if it is in UTF-16 or UTF-32.
// Other bytes pass as they are. It judges by the first read, so as not to keep a
// person at a prompt waiting.
func decodeWide(source io.Reader) io.Reader {
	in := bufio.NewReader(source)
	head, err := in.Peek(1)
	if err == nil && (head[0] == 0 || head[0] >= BOM[0]) { // it may begin a mark
		_, err = in.Peek(4)
	}
	head, _ = in.Peek(in.Buffered())
	var text io.Reader = in
	if err != nil { // which Peek has taken from in
		text = io.MultiReader(io.LimitReader(in, int64(len(head))), failure{err})
	}
	if len(head) > 4 {
		head = head[:len(head)&^3]
	}
	w, isWide := wideEncoding(head)
	if isWide {
		return transform.NewReader(&units{Reader: text, wide: w}, w.encoding.NewDecoder())
	}
	return text
}

type failure struct{ err error }

func (f failure) Read([]byte) (int, error) { return 0, f.err }

// units fails if its text ends within a character.
type units struct {
	io.Reader
	wide
	extra int // bytes since the last whole unit
}

func (u *units) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	u.extra = (u.extra + n) % u.unit
	if err == io.EOF && u.extra != 0 {
		err = u.cutShort()
	}
	return n, err
}
