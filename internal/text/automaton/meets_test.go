package automaton

import "testing"

func TestWhichAutomataMeet(t *testing.T) {
	for patterns, want := range map[[2]string]bool{
		{`[0-9]+`, `[0-9]+(\.[0-9]+)?`}: true,
		{`[0-9]+`, `[0-9]*\.[0-9]+`}:    false,
		{`a*`, `b*`}:                    false,
		{`(aa)*`, `(aaa)*`}:             true,
		{`(aa)*`, `a(aa)*`}:             false,
		{`\pL+`, `[é0]x`}:               true,
		{`(?i)set`, `select`}:           false,
	} {
		a, _ := Compile(Pattern{Source: patterns[0], Longest: true})
		b, _ := Compile(Pattern{Source: patterns[1], Longest: true})
		if a.Meets(b) != want || b.Meets(a) != want {
			t.Errorf("%q: want %v", patterns, want)
		}
	}
}
