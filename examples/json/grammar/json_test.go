package grammar

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
	"github.com/ambi/ambi/nd"
)

// toDet changes the import, and the names that the two files declare.
var toDet = strings.NewReplacer("nd.", "det.", `/nd"`, `/det"`, "JSON is ", "Deterministic is ", "JSON = ", "Deterministic = ",
	"numberToken", "detNumberToken", "stringToken", "detStringToken",
	"recoverValue", "detRecoverValue", "recoverMember", "detRecoverMember", "skipMistake", "detSkipMistake")

func TestTheSameGrammarServesDet(t *testing.T) {
	for _, name := range []string{"json", "recover"} {
		source, err := os.ReadFile(name + ".go")
		if err != nil {
			t.Fatal(err)
		}
		code := source[bytes.Index(source, []byte("package grammar\n")):]
		copied := fmt.Sprintf("// Code generated from %s.go by go test -update. DO NOT EDIT.\n\n%s", name, toDet.Replace(string(code)))
		path := name + "_det.go"
		if flag.Lookup("update").Value.String() == "true" { // the flag is clitest's
			err = os.WriteFile(path, []byte(copied), 0o666)
		}
		if found, _ := os.ReadFile(path); err != nil || string(found) != copied {
			t.Errorf("%s is out of date; run go test -update (%v)", path, err)
		}
	}
}

// agree checks both grammars against encoding/json, and reports whether text is valid.
func agree(t *testing.T, text string) bool {
	t.Helper()
	var want any
	valid := json.Unmarshal([]byte(text), &want) == nil
	for name, p := range map[string]nd.Text[any]{"nd": JSON, "det": Deterministic.ND()} {
		got, err := p.Unique(text)
		if _, syntax := errors.AsType[*nd.SyntaxError](err); syntax == valid || valid && !reflect.DeepEqual(got, want) {
			t.Errorf("%s on %.80q: got %v, %v; want %v, valid %v", name, text, got, err, want, valid)
		}
		partial, mistakes, err := p.Partial(text)
		if clean := err == nil && len(mistakes) == 0; clean != valid || valid && !reflect.DeepEqual(partial, want) {
			t.Errorf("%s, Partial on %.80q: got %v, %v, %v", name, text, partial, mistakes, err)
		}
	}
	return valid
}

func TestJSONTestSuite(t *testing.T) {
	seen := map[string]int{}
	for _, file := range clitest.Corpus(t, "json/[yni]_*.json") {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		name := filepath.Base(file)
		seen[name[:1]]++
		if len(data) > 10_000 { // deeper than encoding/json goes
			if _, err := JSON.First(string(data)); err == nil || name[0] != 'n' {
				t.Errorf("%s: %v", name, err)
			}
		} else if valid := agree(t, string(data)); name[0] != 'i' && valid != (name[0] == 'y') {
			t.Errorf("%s: valid is %v", name, valid)
		}
	}
	if seen["y"] != 95 || seen["n"] != 188 || seen["i"] == 0 {
		t.Errorf("found %v files", seen)
	}
}

func FuzzJSON(f *testing.F) {
	for _, text := range []string{
		`{"a": [1, -0, 2.5e-3, true, null], "a": {}}`, ` "\u00e9\ud83d\ude00\ud800\n\/" `, "\"\xff\"", `[01]`, `[1e999]`, `-`, ``, `[1 2]`, `123456789012345678`,
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) < 2000 {
			agree(t, text)
		}
	})
}

func TestNumbersAreRoundedAsStrconvDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	texts := []string{"0", "-0", "-0.0", "0.00000000000000001", "9999999999999999999", "9007199254740993", "9007199254740993.0", "9007199254740993.01", "1e2", "1.5E-3"}
	for range 100_000 {
		digits := fmt.Sprintf("%0*d", r.IntN(20), r.Uint64()>>r.IntN(64))
		point := 1 + r.IntN(len(digits))
		texts = append(texts, digits, "-"+digits[:point]+"."+digits[point:]+"5")
	}
	for _, text := range texts {
		want, _ := strconv.ParseFloat(text, 64)
		if got, err := toFloat(text); math.Float64bits(got) != math.Float64bits(want) || err != nil {
			t.Fatalf("%s: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestErrorsBlameTheRightPlace(t *testing.T) {
	for text, want := range map[string]string{
		`[1, 2,, 3]`:        `1:7: unexpected ",", expected value`,
		`{"a" 1}`:           `1:6: unexpected "1", expected ":"`,
		"{\n  \"a\": 1,\n}": `3:1: unexpected "}", expected string`,
		`[1 2]`:             `1:4: unexpected "2", expected "," or "]"`,
		`["\u12x4"]`:        `1:7: unexpected "x", expected hex digit`,
		`[1e999]`:           `1:2: number out of range`,
		`[01]`:              `1:3: unexpected "1", expected "," or "]"`,
		`[-x]`:              `1:3: unexpected "x", expected digit`,
		`[1.x]`:             `1:4: unexpected "x", expected digit`,
		`[1ex]`:             `1:4: unexpected "x", expected digit`,
		`[1x]`:              `1:3: unexpected "x", expected "," or "]"`,
		`[`:                 `1:2: unexpected end of input, expected "]" or value`,
	} {
		for _, p := range []nd.Text[any]{JSON, Deterministic.ND()} {
			if _, err := p.First(text); err == nil || !strings.HasPrefix(err.Error(), want+"\n") {
				t.Errorf("%s: got %v, want %s", text, err, want)
			}
		}
	}
}

func TestRecoveryReportsThreeMistakes(t *testing.T) {
	const text = `{"a": [1,, 3], "b" {"x": [1, 2]}, "c": tru, "d": 4}`
	want := map[string]any{"a": []any{1.0, Mistake(""), 3.0}, "?": Mistake(`"b" {"x": [1, 2]}`), "c": Mistake("tru"), "d": 4.0}
	for _, p := range []nd.Text[any]{JSON, Deterministic.ND()} {
		got, mistakes, err := p.Partial(text)
		var offsets []int
		for _, m := range mistakes {
			offsets = append(offsets, m.Offset)
		}
		if err != nil || !reflect.DeepEqual(got, want) || !reflect.DeepEqual(offsets, []int{9, 19, 39}) {
			t.Errorf("got %#v at %v, %v", got, offsets, err)
		}
	}
}

func TestTheEngineAllocatesNothingPerToken(t *testing.T) {
	recognise := nd.Matched(JSON)
	allocations := func(items int) float64 {
		text := "[" + strings.Repeat(`{"key": [-1.5, "é\n", null]}, `, items) + "0]"
		return testing.AllocsPerRun(5, func() {
			if _, err := recognise.First(text); err != nil {
				t.Fatal(err)
			}
		})
	}
	if few, many := allocations(100), allocations(10_000); many > few+10 {
		t.Errorf("%v allocations for 100 items, and %v for 10,000", few, many)
	}
	// true and null need no memory of their own, which leaves the one slice.
	text := "[" + strings.Repeat("true, null, ", 10_000) + "false]"
	if n := testing.AllocsPerRun(5, func() { JSON.First(text) }); n > 50 {
		t.Errorf("%v allocations for 20,000 values", n)
	}
}
