package main

import (
	"strings"
	"testing"
)

func TestEncodingsAndNormalForms(t *testing.T) {
	const cat = "\xcb\xcf\xd4" // кот, in KOI8-R
	inFolder(t,
		"koi", "s ::= '"+cat+"'",
		"utf", "s ::= 'кот'",
		"needs", "s ::= t",
		"gives", "t ::= '"+cat+"'",
		"names", "\xbe\xe4\xd7\xd3 ::= 'x'", // 句子, in GBK
		"kana", "s ::= '\x82\xcb\x82\xb1\x81\x42'", // ねこ。, in Shift JIS
		"composed.cfg", "S -> 'café' 'noir'",
		"class", "s ::= [a-zé]+",
		"decomposed", "s ::= 'cafe\u0301'",
	)
	for _, c := range []struct {
		line, stdin string
		want        outcome // its messages need only be among those printed
	}{
		{"count koi -e ËÏÔ", "", outcome{0, "1\n", `koi:1:8: warning: the file is not UTF-8, so it is read as Windows-1252; with --encoding koi8-r it has "кот"`}},
		{"count koi --encoding koi8-r -e кот", "", outcome{0, "1\n", ""}},
		{"count koi --encoding koi8-r", "кот\n", outcome{0, "1\n", ""}},
		{"count koi --encoding koi8-r --lines", cat + "\nкот\n", outcome{0, "1\n1\n", ""}},
		{"count koi --encoding koi8-r --exact -q", cat, outcome{1, "0\n", ""}},
		{"count utf --encoding koi8-r", cat, outcome{0, "1\n", ""}},
		{"count utf", cat, outcome{1, "0\n", "with --encoding koi8-r"}},
		{"count needs --with gives --encoding koi8-r -e кот", "", outcome{0, "1\n", ""}},
		{"check names", "", outcome{2, "", `with --encoding gbk it has "句子"`}},
		{"check kana", "", outcome{2, "", `with --encoding shift_jis it has "ねこ。"`}},
		{"generate kana --encoding sjis", "", outcome{0, "ねこ。\n", ""}},
		{"check utf --encoding klingon", "", outcome{2, "", `there is no encoding "klingon"`}},

		{"count composed.cfg", "cafe\u0301 noir", outcome{1, "0\n", "has the composed form (NFC)"}},
		{"parse composed.cfg", "\ufeffcafe\u0301 blanc\n", outcome{1, "", "(NFC)"}},
		{"explain class", "cafe\u0301s", outcome{1, "", "(NFC)"}},
		{"count decomposed -e café", "", outcome{1, "0\n", "has the decomposed form (NFD)"}},
		{"count composed.cfg", "the\u0301 noir", outcome{1, "0\n", "unexpected"}},
		{"count composed.cfg", "café", outcome{1, "0\n", "unexpected"}},
		{"count class -e a\u0301", "", outcome{1, "0\n", "unexpected"}},
		{"count class -e 1e\u0301", "", outcome{1, "0\n", "unexpected"}},
	} {
		got := ambi(t, c.stdin, strings.Fields(c.line)...)
		saysEnough := strings.Contains(got.messages, c.want.messages) && (got.messages == "") == (c.want.messages == "")
		if got.code != c.want.code || got.out != c.want.out || !saysEnough || strings.Contains(got.messages, "(NF") != strings.Contains(c.want.messages, "(NF") {
			t.Errorf("%s < %q: got %+v, want %+v", c.line, c.stdin, got, c.want)
		}
	}
}
