package draw

import "testing"

func TestLabelsHaveOnlyCharactersThatXMLAllows(t *testing.T) {
	const odd = "a\x00\n\xff\ufffe\uffff\\N\"&"
	if got, want := dotLabel(ruleLabel(odd)), `label="a␀ ���\\N\"&amp;"`; got != want {
		t.Errorf("a rule has %s, want %s", got, want)
	}
	if got, want := leafLabel(odd), `"a\x00\n\xff\ufffe\uffff\\N\"&"`; got != want {
		t.Errorf("a leaf has %s, want %s", got, want)
	}
}
