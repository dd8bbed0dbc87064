package textfile

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"
)

// A candidate is an encoding that a text may be in. Its score is 1 if all bytes
// beyond ASCII make the commonest characters of its language, and 0 if none does.
type candidate struct {
	name  string
	score func(data []byte, text string) float64
}

// The most usual come first, for they win a tie.
func candidates() []candidate {
	const russian, greek = "оеаинтсрвлкмдпуыя", "αοετινσςρηκυπμλάέίόή"
	return []candidate{
		{"windows-1251", alphabet(russian)},
		{"koi8-r", alphabet(russian)},
		{"gbk", pairs(0.8, 0xa1, [2]byte{0xb0, 0xd7})},                            // level 1 of GB 2312
		{"shift_jis", pairs(0.8, 0x40, [2]byte{0x82, 0x83}, [2]byte{0x88, 0x97})}, // kana, and level 1 of the kanji
		{"euc-kr", pairs(0.79, 0xa1, [2]byte{0xb0, 0xc8})},                        // Hangul
		{"euc-jp", pairs(0.78, 0xa1, [2]byte{0xa4, 0xa5}, [2]byte{0xb0, 0xcf})},
		{"big5", pairs(0.77, 0x40, [2]byte{0xa4, 0xc6})},
		{"cp866", alphabet(russian)},
		{"windows-1253", alphabet(greek)},
	}
}

// alphabet scores an encoding of one byte a letter. Its words have no Latin letters in them.
func alphabet(commonest string) func([]byte, string) float64 {
	return func(data []byte, text string) float64 {
		sum := 0.0
		for i, r := range []rune(text) {
			switch {
			case r < utf8.RuneSelf, isLatin(data, i-1), isLatin(data, i+1):
			case strings.ContainsRune(commonest, r):
				sum++
			case strings.ContainsRune(strings.ToUpper(commonest), r):
				sum += 0.55
			case 'ά' <= r && r <= 'я':
				sum += 0.4
			}
		}
		return sum / float64(countHigh(data))
	}
}

func isLatin(data []byte, i int) bool {
	return 0 <= i && i < len(data) && 'a' <= data[i]|0x20 && data[i]|0x20 <= 'z'
}

func countHigh(data []byte) (n int) {
	for _, b := range data {
		n += int(b >> 7)
	}
	return n
}

// pairs scores an encoding of two bytes a character, whose common ones begin in some ranges.
func pairs(weight float64, lowestSecond byte, ranges ...[2]byte) func([]byte, string) float64 {
	return func(data []byte, _ string) float64 {
		common := 0
		for i := 0; i+1 < len(data); i++ {
			if data[i] < utf8.RuneSelf {
				continue
			}
			for _, r := range ranges {
				if r[0] <= data[i] && data[i] <= r[1] && data[i+1] >= lowestSecond && !isLatin(data, i-1) {
					common += countHigh(data[i : i+2])
				}
			}
			i++
		}
		return weight * float64(common) / float64(countHigh(data))
	}
}

// Suggest says what to do about data that is not UTF-8. If it reads well in
// some encoding other than Windows-1252, that is named, with a sample.
func Suggest(data []byte) string {
	const plausible = 0.5
	sample := sampleOf(data)
	advice, best := "name its encoding with --encoding", plausible
	for _, c := range candidates() {
		charset, _ := Lookup(c.name)
		text, err := charset.decode(sample, 1)
		if err != nil {
			continue
		}
		if score := c.score(sample, text); score > best {
			advice, best = fmt.Sprintf("with --encoding %s it has %.12q", c.name, firstForeignWord(text)), score
		}
	}
	return advice
}

// sampleOf returns some lines of data, from the first that is not ASCII.
func sampleOf(data []byte) []byte {
	const size = 16 << 10
	first := max(bytes.IndexFunc(data, isBeyondASCII), 0)
	data = data[bytes.LastIndexAny(data[:first], " \r\n")+1:]
	if len(data) > size {
		data = data[:bytes.LastIndexAny(data[:size], " \r\n")+1]
	}
	return data
}

func isBeyondASCII(r rune) bool { return r >= utf8.RuneSelf }

// FirstForeign returns where the first run of characters beyond ASCII is in text.
func FirstForeign(text string) (start, end int) {
	start = max(strings.IndexFunc(text, isBeyondASCII), 0)
	return start, len(text) - len(strings.TrimLeftFunc(text[start:], isBeyondASCII))
}

func firstForeignWord(text string) string {
	start, end := FirstForeign(text)
	return text[start:end]
}
