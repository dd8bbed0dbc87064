package textfile

import (
	"strings"
	"testing"
)

func encode(t *testing.T, name, text string) (Charset, []byte) {
	t.Helper()
	c, err := Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	data, err := c.legacy.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(name, err)
	}
	return c, data
}

func TestAnEncodingHasManyNames(t *testing.T) {
	for want, names := range map[string]string{
		"Windows 1251": "windows-1251,CP1251,win1251", "KOI8-R": "koi8_r,koi8", "Shift JIS": "Shift JIS,sjis,cp932,Windows-31J",
		"GBK": "gb2312,ms936", "IBM Code Page 866": "ibm866,cp866", "ISO 8859-1": "latin-1,ISO-8859-1", "UTF-8": "utf8,UTF-16",
		"": "klingon,cp037,hz-gb2312,windows",
	} {
		for name := range strings.SplitSeq(names, ",") {
			if c, err := Lookup(name); c.name != want || (err != nil) != (want == "") {
				t.Errorf("%s is %q, %v; want %q", name, c.name, err, want)
			}
		}
	}
	for _, name := range CommonNames() {
		if _, err := Lookup(name); err != nil {
			t.Error(err)
		}
	}
}

func TestANamedEncodingIsForWhatIsNotUnicode(t *testing.T) {
	for _, c := range [][2]string{
		{"koi8-r", "кот спит"}, {"windows-1250", "žluťoučký"}, {"shift_jis", "表示する"}, {"iso-2022-jp", "猫"}, {"big5", "許功蓋"},
		{"gbk", "模式"}, {"windows-1251", "Её"}, // whose bytes are valid UTF-8 too
	} {
		charset, data := encode(t, c[0], c[1])
		for _, file := range []string{string(data), c[1], BOM + c[1]} {
			if got, guessed, err := charset.Clean([]byte(file)); got != c[1] || guessed || err != nil {
				t.Errorf("%q in %s: got %q, %v, %v", file, c[0], got, guessed, err)
			}
			got := ""
			for line, err := range charset.Lines(strings.NewReader(file+"\n"+file), 100, false) {
				if err != nil || line.Guessed != nil {
					t.Errorf("%q in %s: got %v, %v", file, c[0], line, err)
				}
				got += strings.TrimPrefix(line.Text, BOM)
			}
			if got != c[1]+c[1] {
				t.Errorf("%q in %s, by lines: got %q", file, c[0], got)
			}
		}
	}
}

func TestTextThatIsNotInTheNamedEncodingIsRefused(t *testing.T) {
	for name, want := range map[string]string{"gbk": "line 2 is not in GBK", "utf-8": "line 2 is not in UTF-8"} {
		c, _ := Lookup(name)
		if _, _, err := c.Clean([]byte("a\ncaf\xe9\n")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestTheLikeliestEncodingIsSuggested(t *testing.T) {
	for name, texts := range map[string][]string{
		"koi8-r":       {"S -> 'кот' | 'собака'", "выражение ::= терм", "'да' | 'нет'"},
		"windows-1251": {"S -> 'кот' | 'собака'", "<Число> ::= <Цифра>", "'да' | 'нет'"},
		"cp866":        {"выражение ::= терм"},
		"gbk":          {"句子 -> 名词 动词", "S -> '我' '喜欢' '猫'"},
		"shift_jis":    {"文 -> 名詞 'が' 動詞", "S -> 'ねこ'"},
		"euc-jp":       {"文 -> 名詞 'が' 'ねこ'"},
		"big5":         {"句子 -> 名詞 動詞"},
		"windows-1252": {"S -> 'café' | 'thé' | 'crème'", "Größe ::= 'Äpfel' 'süß'", "a ::= “x” “y”"},
	} {
		for _, text := range texts {
			_, data := encode(t, name, text)
			want := "with --encoding " + name + ` it has "` + firstForeignWord(text) + `"`
			if name == "windows-1252" {
				want = "name its encoding with --encoding"
			}
			if got := Suggest(data); got != want {
				t.Errorf("%s in %s: got %s", text, name, got)
			}
		}
	}
}
