package grammar

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	gotypes "go/types"
	"math/rand/v2"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ambi/ambi/examples/internal/clitest"
	"github.com/ambi/ambi/nd"
)

func inFile(declarations string) string { return "package p\n" + declarations }
func inBody(statements string) string   { return "package p; func _() {\n" + statements + "\n}" }

func TestCornersHaveTheTreesOfGoParser(t *testing.T) {
	sources := []string{"\uFEFFpackage p", "package p;", "/**/package/*\n*/p/*\n*/import \"a\"//", "package p\r\nvar s = `a\r\nb`\r\n"}
	for _, declarations := range []string{
		`import (); import (. "a"; _ "b"); const (); var (); type ()`,
		"type T[P *C] int", "type T[P *C,] int", "type T[P (C)] int", "type T[P *C | Q] int", "type T[P *C | ~Q] int",
		"type T[P *[]int] int", "type T[P **[]int] int", "type T[P *struct{}] int", "type T[P ([]int)] int",
		"type T[P *C[A, B]] int", "type T[P [5]*int] int", "type T[N * 2] int", "type T[P] int", "type T[P, Q any] = int",
		"type T[P *C, Q any] int", "type T[P <-chan int] int", "type T[p.N]int",
		"type S struct{ a [n]T; b[n]; *c.D[E] `tag`; f, g []int }", "type I interface{ m(); T[int]; ~int | p.T; *T; (U) }",
		"func f(a [n]T, b, c []int, d ...T)", "func f(a[n], b.C, *D, (E), ...F,)", "func f(a (b)) (c *d)", "func f() func() (int)",
		"func (T[P]) m() [2]int { }", "var c chan<- chan<- <-chan int", "var c <-chan <-chan (<-chan int)",
		"var é, _π٣ = 'é', \"\\u00e9\\U0010FFFF\\377\"", "var iffy, gopher, format, types int",
	} {
		sources = append(sources, inFile(declarations))
	}
	for _, statements := range []string{
		";;{;}", "L: ; M: N:", "L:\nfor { break L; continue\nL }", "return\nx", "x++\n-y", "x +\n// c\ny", "x /* c */ / /* \n */ y /* \n */ z()",
		"a.\nb.\n(T)", "a<-b", "x = a< -b &^ ^c&&&d", "a<-<-b", "x = <-chan int(c)", "x = (<-chan <-chan int)(c)", "f(<-chan<- chan int(c))",
		"x = []a.b{}[0].c", "x = [...]T{1: {a: b}, {}: {},\n}", "x = a.b[c, d]{}.e", "x = a[b,]", "x = a[:]; x = a[b:]; x = a[:c:d]",
		"x = func()(y)", "x = func() {}", "x = 1..e + .5 + 0x1p-2i + 089i + 0_7", "f(a, b...,)", "defer f(a)(b)", "go func() {}()",
		"if x {}", "if ; x {} else if y := (T{}); []T{{}}[0] == f(T{}) {} else {}", "if x := 1\nx > 0 {}", "if func() bool { return T{}.b }() {}",
		"for ;; {}", "for range x {}", "for a.b, c[d] = range map[K]V{} {}", "for i := range 10 {}", "for x(); ; <-c {}",
		"switch {}", "switch ; {default:}", "switch x; y.(type) {case nil, *T, []int: fallthrough}", "switch x := y.(T).z.(type) {}",
		"select {case <-c: case a, b := <-c:; case c <- 1: default: }",
	} {
		sources = append(sources, inBody(statements))
	}
	for _, source := range sources {
		if err := compare(checked, source); err != nil {
			t.Errorf("%q: %v", source, err)
		}
	}
}

func TestMistakesAreRefusedWhereTheyAre(t *testing.T) {
	for source, want := range map[string]string{
		"":                                `1:1: unexpected end of input, expected "package"`,
		inFile("var x = 1 +\n"):           "2:12: unexpected end of input, expected expression",
		inFile("var if = 1"):              `2:5: unexpected "if", expected "(" or identifier`,
		inFile("var x int\nimport \"a\""): "3:1: ",
		inFile("func f()\n{}"):            "3:1: ",
		inFile("func f(a, b ...T)"):       "2:13: ",
		inFile("func f(a ...T, b T)"):     "2:14: ",
		inFile("func f(a [...]T)"):        "2:12: ",
		inFile("func f() (...T)"):         "2:11: ",
		inFile("func f(a T, U)"):          "2:14: ",
		inFile("func (T) m[P any]()"):     "2:11: ",
		inFile("var s = \"a\nb\""):        "2:11: ",
		inFile(`var s = "\400"`):          `2:11: unexpected "400", expected escape`,
		inFile(`var s = '\ud800'`):        "2:12: ",
		inFile("/* open"):                 "2:1: the comment opened at 2:1 is not closed",
		inFile("// \xff"):                 "2:4: source text must be UTF-8",
		inFile("// \x00"):                 "2:4: source text must be UTF-8",
		inFile("// \uFEFF"):               "2:4: source text must be UTF-8",
		inBody("f(a\n)"):                  "2:4: ",
		inBody("x = f(){}"):               "2:8: ",
		inBody("x = a[b::c]"):             "2:9: ",
		inBody("if x == T{} {}"):          "2:13: ",
		inBody("if x {}\nelse {}"):        "3:1: ",
		inBody("defer x"):                 "2:8: ",
	} {
		if _, _, err := reference(source); err == nil {
			t.Errorf("go/parser accepts %q", source)
		}
		_, _, err := Go.Parse("x.go", source)
		if _, ok := errors.AsType[*nd.SyntaxError](err); !ok || !strings.HasPrefix(err.Error(), "x.go:"+want) {
			t.Errorf("%q: got %v, want %s", source, err, want)
		}
	}
}

func TestEveryShortNumberIsReadAsGoParserReadsIt(t *testing.T) {
	wrongDigit := regexp.MustCompile(`^0[bo][89]i`) // which go/scanner lets through
	texts, number := []string{""}, Whole(basicLit)
	for i := 0; len(texts[i]) < 4; i++ {
		for _, c := range "0189_.xboepi-f" {
			texts = append(texts, texts[i]+string(c))
		}
	}
	for _, text := range append(texts, "0x1.p1", "0x.1p+1i", "0x_1.fp1_0", "0x.p1", "0x1._1p1", "1_0.0_1e1_0", "0b1_0i", "0o1_7i", "0x1e+1") {
		x, err := parser.ParseExpr(text)
		want, ok := x.(*ast.BasicLit)
		if !ok || err != nil || wrongDigit.MatchString(text) {
			want = nil
		}
		if got, _ := number.First(text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

// The grammar is stricter than go/parser, which leaves some of the
// specification's syntax to the type checker. It is more lenient only in
// if (struct{}) {}, where go/parser takes the block for a composite literal.
func TestRandomTokensAreAcceptedOnlyWithTheTreeOfGoParser(t *testing.T) {
	words := strings.Split("a a a a b 1 ( ) ( ) [ ] [ ] [] { } {} * * , , . ... : ; \n = := <- | ~ - ++ chan func func() struct{} map[a] range else", " ")
	frames := []string{"type T[P %s] a", "type T %s", "func f(%s)", "type T struct{%s}", "type T interface{%s}", "var x = %s",
		"func _() {%s}", "func _() {if %s {}}", "func _() {for %s {}}", "func _() {switch %s {}}", "func _() {select {case %s:}}"}
	r, accepted := rand.New(rand.NewPCG(3, 4)), 0
	rounds := 30_000
	if clitest.Full() {
		rounds *= 20
	}
	for range rounds {
		var text strings.Builder
		for range 1 + r.IntN(7) {
			text.WriteString(words[r.IntN(len(words))] + " ")
		}
		source := inFile(fmt.Sprintf(frames[r.IntN(len(frames))], text.String()))
		if _, err := Go.file.First(source); err != nil {
			continue
		}
		accepted++
		if err := compare(checked, source); err != nil && !strings.Contains(err.Error(), "cannot parenthesize type in composite") {
			t.Errorf("%q: %v", source, err)
		}
	}
	if accepted < 1000 {
		t.Errorf("only %d were accepted", accepted)
	}
}

func TestDeepNestingIsNoTrouble(t *testing.T) {
	nest := func(open, middle, close string, n int) string {
		return inBody(strings.Repeat(open, n) + middle + strings.Repeat(close, n))
	}
	if _, _, err := Go.Parse("", nest("(", "x", ")", 200_000)); err != nil {
		t.Error(err)
	}
	// A header is read twice, so these take the machine 2^40 steps to refuse.
	if _, _, err := Go.Parse("", nest("if func() { ", "x y", " } {}", 40)); !strings.Contains(fmt.Sprint(err), `2:483: unexpected "y"`) {
		t.Error(err)
	}
	if err := compare(checked, nest("if func() { ", "x", " }; y {}", 40)); err != nil {
		t.Error(err)
	}
}

func TestMemoryIsLinear(t *testing.T) {
	perByte := func(n int) float64 {
		source := inFile(strings.Repeat("func f(a, b int) int { if x := g(a.b, T{1, 2}); x > 0 { return x * b }; return 0 }\n", n))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if _, _, err := Go.Parse("", source, nd.MaxMemory(1<<30)); err != nil { // with a limit, no buffer is reused
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc-before.TotalAlloc) / float64(len(source))
	}
	perByte(1)
	small, large := perByte(500), perByte(16_000)
	t.Logf("%.1f and %.1f bytes per byte", small, large)
	if large > 1.5*small {
		t.Error("a file 32 times as long takes more than its share")
	}
}

func TestReadings(t *testing.T) {
	for declarations, want := range map[string]string{
		"var x = f(x)":                       "2 conversion f(x)",
		"var x = a[b](c)":                    "3 conversion a[b](c), instantiation a[b]",
		"var x = p.f(g(x)).m(y)[i]":          "4 conversion p.f(g(x)), conversion g(x)",
		"var x = (*T)(p) + a[*b[c]]":         "6 conversion (*T)(p), instantiation a[*b[c]], instantiation b[c]",
		"var x = m[K, V](z)":                 "2 conversion m[K, V](z)",
		"type T[P *C] int":                   "2 generic type T[P *C] int",
		"type T[P *C,] List[int]":            "1 ",
		"var x = []byte(s)[i] + f() + a[1]":  "1 ",
		"var x = new([]int) + f(a, b) + a.b": "1 ",
		"var x L[T] = L[T]{}":                "1 ",
		"func _() { defer f(x) }":            "1 ",
	} {
		source := inFile(declarations)
		choices, count, err := Readings("", source)
		var found []string
		for _, c := range choices {
			found = append(found, c.Readings[1]+" "+source[c.Start:c.End])
		}
		if got := fmt.Sprint(count, " ", strings.Join(found, ", ")); got != want || err != nil {
			t.Errorf("%s: got %s, %v; want %s", declarations, got, err, want)
		}
	}
}

func TestCommentsAreThoseOfGoParser(t *testing.T) {
	flat := func(groups []*ast.CommentGroup) (list []ast.Comment) {
		for _, group := range groups {
			for _, c := range group.List {
				list = append(list, *c)
			}
		}
		return list
	}
	for _, f := range files(t, 100) {
		want, _ := parser.ParseFile(token.NewFileSet(), "", f.Source, parser.ParseComments|parser.SkipObjectResolution)
		if got, err := Comments(f.Source); err != nil || !slices.Equal(flat(got), flat(want.Comments)) {
			t.Errorf("%s: the comments differ (%v)", f.Name, err)
		}
	}
}

func TestAnExtensionMayBeLeftRecursive(t *testing.T) {
	pipe := New(func(g *Rules) {
		Extend(g, &g.Expression, nd.Map2(g.Expression, nd.Right(Operator("|>"), g.Identifier), func(x ast.Expr, f *ast.Ident) ast.Expr {
			return &ast.CallExpr{Fun: f, Args: []ast.Expr{x}}
		}))
	})
	x, err := Whole(pipe.Expression).Unique("a + b |> f |>\n g")
	if err != nil || gotypes.ExprString(x) != "g(f(a + b))" {
		t.Errorf("got %v, %v", x, err)
	}
}
