package textfile

import (
	"errors"
	"io"
	"os"
	"slices"
)

// ErrTooLong is the error for a text or a line of more bytes than are allowed.
var ErrTooLong = errors.New("the text is too long")

// A pile collects bytes in pieces. An array that grew would leave its own size
// behind as garbage, even for an endless input that is then refused.
type pile struct {
	full   [][]byte
	last   []byte
	length int
}

const pieceSize = 1 << 20

// add appends data, unless that would make more than limit bytes.
func (p *pile) add(data []byte, limit int) bool {
	if len(data) > limit-p.length {
		return false
	}
	if len(p.last)+len(data) > max(pieceSize, cap(p.last)) {
		p.full, p.last = append(p.full, p.last), make([]byte, 0, pieceSize)
	}
	p.last, p.length = append(p.last, data...), p.length+len(data)
	return true
}

func (p *pile) bytes() []byte {
	if p.full == nil {
		return p.last
	}
	return slices.Concat(append(p.full, p.last)...)
}

// ReadAll reads r to its end, or fails with ErrTooLong after limit bytes.
func ReadAll(r io.Reader, limit int) ([]byte, error) {
	var p pile
	if file, ok := r.(*os.File); ok { // which can go straight into an array of its size
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() <= int64(limit) {
			p.last = make([]byte, 0, info.Size())
		}
	}
	for piece := make([]byte, 64<<10); ; {
		n, err := r.Read(piece)
		switch {
		case !p.add(piece[:n], limit):
			return nil, ErrTooLong
		case err == io.EOF:
			return p.bytes(), nil
		case err != nil:
			return nil, err
		}
	}
}
