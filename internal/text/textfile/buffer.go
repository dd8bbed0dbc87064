package textfile

import (
	"errors"
	"io"
	"os"
	"slices"
)

// ErrTooLong is the error for a text or a line of more bytes than are allowed.
var ErrTooLong = errors.New("the text is too long")

// A chunkedBuffer collects bytes in chunks. An array that grew would leave its own size
// behind as garbage, even for an endless input that is then refused.
type chunkedBuffer struct {
	full   [][]byte
	last   []byte
	length int
}

const chunkSize = 1 << 20

// add appends data, unless that would make more than limit bytes.
func (b *chunkedBuffer) add(data []byte, limit int) bool {
	if len(data) > limit-b.length {
		return false
	}
	if len(b.last)+len(data) > max(chunkSize, cap(b.last)) {
		b.full, b.last = append(b.full, b.last), make([]byte, 0, chunkSize)
	}
	b.last, b.length = append(b.last, data...), b.length+len(data)
	return true
}

func (b *chunkedBuffer) bytes() []byte {
	if b.full == nil {
		return b.last
	}
	return slices.Concat(append(b.full, b.last)...)
}

// ReadAll reads r to its end, or fails with ErrTooLong after limit bytes.
func ReadAll(r io.Reader, limit int) ([]byte, error) {
	var b chunkedBuffer
	if file, ok := r.(*os.File); ok { // which can go straight into an array of its size
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() <= int64(limit) {
			b.last = make([]byte, 0, info.Size())
		}
	}
	for piece := make([]byte, 64<<10); ; {
		n, err := r.Read(piece)
		switch {
		case !b.add(piece[:n], limit):
			return nil, ErrTooLong
		case err == io.EOF:
			return b.bytes(), nil
		case err != nil:
			return nil, err
		}
	}
}
