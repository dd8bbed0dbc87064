package textfile

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"github.com/ambi/ambi/internal/text/source"
)

// A Charset is the encoding of text that is not Unicode. The zero Charset is
// unknown, and so Windows-1252 is guessed.
type Charset struct {
	name   string
	legacy encoding.Encoding // nil if the name is one of Unicode's
}

// Lookup returns the Charset that has a name, or the zero one for "".
//
// The indexes of x/text are not used, since they build their maps at start-up,
// and neither has all the names that iconv and Python do.
func Lookup(name string) (Charset, error) {
	key := keyOf(name)
	switch {
	case name == "":
		return Charset{}, nil
	case slices.Contains([]string{"utf8", "utf16", "utf16le", "utf16be", "utf32", "utf32le", "utf32be", "ascii", "usascii"}, key):
		return Charset{name: "UTF-8"}, nil
	}
	for _, e := range slices.Concat(charmap.All, japanese.All, korean.All, simplifiedchinese.All, traditionalchinese.All) {
		if keyOf(fmt.Sprint(e)) == key && extendsASCII(e) {
			return Charset{fmt.Sprint(e), e}, nil
		}
	}
	return Charset{}, fmt.Errorf("there is no encoding %q; there are %s and others", name, strings.Join(CommonNames(), ", "))
}

// CommonNames returns some of the names that [Lookup] knows.
func CommonNames() []string {
	return []string{"utf-8", "windows-1250", "windows-1251", "windows-1252", "iso-8859-2", "koi8-r", "cp866", "gbk", "big5", "shift_jis", "euc-jp", "euc-kr"}
}

// keyOf returns what the spellings of a name have in common.
func keyOf(name string) string {
	key := strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToLower(name))
	for _, prefix := range []string{"windows", "win", "ibm", "ms", "codepage", "cp"} {
		key = strings.TrimPrefix(key, prefix)
	}
	aliases := map[string]string{
		"latin1": "iso88591", "latin2": "iso88592", "latin5": "iso88599", "latin9": "iso885915", "koi8": "koi8r",
		"macroman": "macintosh", "maccyrillic": "macintoshcyrillic", "tis620": "874",
		"sjis": "shiftjis", "932": "shiftjis", "31j": "shiftjis", "gb2312": "gbk", "euccn": "gbk", "936": "gbk", "949": "euckr", "950": "big5",
	}
	if alias, ok := aliases[key]; ok {
		return alias
	}
	return key
}

// extendsASCII is false of EBCDIC and HZ, whose text cannot be told from UTF-8 or cut into lines.
func extendsASCII(e encoding.Encoding) bool {
	const ascii = "a~\n"
	decoded, err := e.NewDecoder().String(ascii)
	return decoded == ascii && err == nil
}

// isUTF8 reports whether data is to be read as UTF-8. A word or two in c may be
// valid UTF-8 by chance, but then make only two-byte characters that c lacks.
func (c Charset) isUTF8(data []byte) bool {
	valid := utf8.Valid(data)
	if !valid || c.legacy == nil {
		return valid
	}
	page, isPage := c.legacy.(*charmap.Charmap)
	for _, r := range string(data) {
		if utf8.RuneLen(r) > 2 {
			return true
		}
		if isPage && r >= utf8.RuneSelf {
			if _, has := page.EncodeRune(r); has {
				return true
			}
		}
	}
	_, err := c.decode(data, 1)
	return err != nil
}

// decode reads data, which begins on some line and is not UTF-8, as c.
func (c Charset) decode(data []byte, line int) (text string, err error) {
	text = string(data)
	if c.legacy != nil {
		text, err = c.legacy.NewDecoder().String(text)
	}
	if bad := strings.IndexRune(text, utf8.RuneError); bad >= 0 {
		return "", fmt.Errorf("line %d is not in %s; name the right encoding with --encoding", line-1+source.Locate(text, bad).Line, c.name)
	}
	return text, err
}
