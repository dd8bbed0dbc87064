package playground

import (
	"context"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func send(method, path, body string, headers ...string) *httptest.ResponseRecorder {
	r := httptest.NewRequest(method, "http://127.0.0.1:2624"+path, strings.NewReader(body))
	r.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		r.Header.Set(headers[i], headers[i+1])
		if headers[i] == "Host" {
			r.Host = headers[i+1]
		}
	}
	w := httptest.NewRecorder()
	New().ServeHTTP(w, r)
	return w
}

func TestOnlyThePagesOwnRequestsAreAnswered(t *testing.T) {
	for _, c := range []struct {
		method, path, body string
		headers            []string
		want               int
	}{
		{"GET", "/", "", nil, http.StatusOK},
		{"POST", "/api/parse", "{}", []string{"Host", "localhost:2624", "Origin", "http://localhost:2624"}, http.StatusOK},
		{"GET", "/api/samples", "", []string{"Host", "example.org:2624"}, http.StatusForbidden},
		{"POST", "/api/parse", "{}", []string{"Origin", "http://example.org"}, http.StatusForbidden},
		{"POST", "/api/parse", "{}", []string{"Origin", "http://127.0.0.1:1"}, http.StatusForbidden},
		{"POST", "/api/search", "{}", []string{"Origin", "null"}, http.StatusForbidden},
		{"POST", "/api/parse", "{}", []string{"Content-Type", "text/plain"}, http.StatusUnsupportedMediaType},
		{"POST", "/api/parse", "{", nil, http.StatusBadRequest},
		{"POST", "/api/parse", `{"input": "` + strings.Repeat("x", MaxText+1) + `"}`, nil, http.StatusRequestEntityTooLarge},
		{"POST", "/api/parse", strings.Repeat(" ", maxBody+1), nil, http.StatusRequestEntityTooLarge},
		{"GET", "/server.go", "", nil, http.StatusNotFound},
	} {
		if got := send(c.method, c.path, c.body, c.headers...).Code; got != c.want {
			t.Errorf("%s %s %v: got %d, want %d", c.method, c.path, c.headers, got, c.want)
		}
	}
}

func TestEverySampleParses(t *testing.T) {
	var list struct{ Samples []Sample }
	if err := json.Unmarshal(send("GET", "/api/samples", "").Body.Bytes(), &list); err != nil || len(list.Samples) != len(bundled) {
		t.Fatal(list, err)
	}
	for _, sample := range list.Samples {
		a := parse(t.Context(), question{Sample: sample, Index: "1"})
		if a.Tree == "" || a.Problems != nil || (a.Count == "1") != (a.Ambiguities == nil) {
			t.Errorf("%s: %s parses, %d spans, %v", sample.Name, a.Count, len(a.Ambiguities), a.Problems)
		}
	}
}

func TestASearchGivesItsVerdictAndOnlyAnAmbiguousSentence(t *testing.T) {
	for grammar, want := range map[string]string{
		`s ::= s s | 'a'`: `"verdict":"ambiguous: this sentence, of length 3, is a shortest one","sentence":"aaa"}`,
		`s ::= '' | ''`:   `"sentence":""}`,
		`s ::= 'a'*`:      `"verdict":"unambiguous: the grammar is LR(1)"}`,
		`s ::= (`:         `{"problems":[{"in":"grammar","message":"1:8: unexpected end of input`,
	} {
		if got := send("POST", "/api/search", `{"grammar": "`+grammar+`"}`).Body.String(); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", grammar, got, want)
		}
	}
}

func TestWorkIsBounded(t *testing.T) {
	over, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	for _, c := range []struct {
		ctx            context.Context
		grammar, input string
		want           string
	}{
		{t.Context(), `s ::= s s | "a"`, strings.Repeat("a", 50_000), "more time or memory"},
		{over, `s ::= /a+/`, "a", "more time or memory"},
		{t.Context(), "s ::= " + strings.Repeat(`"a"{0,100000} `, 1000), "a", "repetitions are too large"},
		{t.Context(), `s ::= "a"*`, strings.Repeat("a", 30_000), "more than 20000 nodes"},
	} {
		a := parse(c.ctx, question{Sample: Sample{Grammar: c.grammar, Input: c.input}})
		if len(a.Problems) != 1 || !strings.Contains(a.Problems[0].Message, c.want) {
			t.Errorf("%.40s: got %v, want %s", c.grammar, a.Problems, c.want)
		}
	}
}

func TestSettingsAndBadRequestsGetAnAnswer(t *testing.T) {
	const sum = `"grammar": "e ::= e '+' e | n  n ::= [0-9]+  %left '+'"`
	for _, c := range []struct{ route, body, want string }{
		{"parse", sum + `, "input": "1+2+3"`, `"count":"1","index":"0","last":true,"tree":"\u003csvg`},
		{"parse", sum + `, "input": "1+2+3", "ignorePrecedence": true`, `"count":"2"`},
		{"parse", sum + `, "input": "1 2", "tokens": true, "tokenRules": ["n"]`, `"count":"0"`},
		{"parse", sum + `, "tokenRules": ["m"]`, "there is no rule m"},
		{"parse", sum + `, "comments": ["# /* */"]`, "takes one mark"},
		{"parse", sum + `, "inputAs": "cr"`, "inputAs may be"},
		{"complete", sum + `, "input": "++"`, `"status":"wrong"`},
		{"sentences", sum + `, "size": -1`, `"random":[{`},
		{"sentences", sum + `, "size": 2000000000`, `"random":[{`},
		{"sentences", `"grammar": "s ::= s"`, "no sentence"},
		{"compare", sum + `, "other": {"grammar": "e ::= [0-9]+"}`, `"verdict":"different","onlyIn":1`},
		{"compare", sum + `, "other": {` + sum + `}`, `"comparison":{"verdict":"same"`},
		{"compare", sum, `"in":"other"`},
		{"compare", `"other": {"grammar": "` + strings.Repeat("x", MaxText+1) + `"}`, "256 KiB"},
		{"diagrams", sum + `, "width": -1`, `"usedBy":["e"]`},
		{"diagrams", `"grammar": "s ::= ("`, "unexpected end of input"},
	} {
		if got := send("POST", "/api/"+c.route, "{"+c.body+"}").Body.String(); !strings.Contains(got, c.want) {
			t.Errorf("%s %.200s: got %.300s, want %s", c.route, c.body, got, c.want)
		}
	}
}
