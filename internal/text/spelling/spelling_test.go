package spelling

import "testing"

func TestNearest(t *testing.T) {
	keywords := []string{"if", "in", "for", "from", "return", "function", "10", "+="}
	for word, want := range map[string]string{
		"retrun": "return", "retur": "return", "returnn": "return", "RETURN": "return", "fnuctoin": "function",
		"form": "for", "frm": "from", "fi": "if", "iff": "if",
		"return": "", "rtrn": "", "is": "", "i": "", "01": "", "=+": "", "": "",
	} {
		if got := Nearest(word, keywords); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}

func TestWordEnd(t *testing.T) {
	const text = "a_1 किताब+日本"
	for pos, want := range map[int]string{0: "a_1", 1: "", 3: "", 4: "किताब", 20: "", len(text): ""} {
		if got := text[pos:WordEnd(text, pos)]; got != want {
			t.Errorf("at %d: got %q, want %q", pos, got, want)
		}
	}
}
