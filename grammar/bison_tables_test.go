package grammar_test

import (
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// bisonTables are what bison reports of a grammar with --xml.
type bisonTables struct {
	Rules []struct {
		Usefulness string   `xml:"usefulness,attr"`
		Name       string   `xml:"lhs"`
		Symbols    []string `xml:"rhs>symbol"`
	} `xml:"grammar>rules>rule"`
	States []struct {
		Transitions []bisonAction `xml:"actions>transitions>transition"`
		Errors      []bisonAction `xml:"actions>errors>error"`
		Reductions  []bisonAction `xml:"actions>reductions>reduction"`
	} `xml:"automaton>state"`
	Terminals []struct {
		Name string `xml:"name,attr"`
	} `xml:"grammar>terminals>terminal"`
}

// A reduction that precedence has ruled out is not in the report. One that only
// loses a conflict is, and is not enabled.
type bisonAction struct {
	Symbol  string `xml:"symbol,attr"`
	State   int    `xml:"state,attr"`
	Rule    string `xml:"rule,attr"`
	Enabled bool   `xml:"enabled,attr"`
}

// runBison returns nil if bison refuses the grammar.
func runBison(t *testing.T, text string) *bisonTables {
	t.Helper()
	if _, err := exec.LookPath("bison"); err != nil {
		t.Skip("bison is not installed")
	}
	dir := t.TempDir()
	for name, content := range map[string]string{"g.y": text, "no-skeleton": ""} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	bison := exec.Command("bison", "-S", "./no-skeleton", "-Wnone", "-Flr.default-reduction=accepting", "--xml=g.xml", "g.y")
	bison.Dir = dir
	messages, _ := bison.CombinedOutput() // with no skeleton, it fails on a %define after it has reported
	report, err := os.ReadFile(filepath.Join(dir, "g.xml"))
	if err != nil && strings.Contains(string(messages), "does not derive any sentence") {
		return nil
	}
	tables := new(bisonTables)
	if err != nil || xml.Unmarshal(report, tables) != nil || len(tables.States) == 0 {
		t.Fatalf("bison says %s (%v) of\n%s", messages, err, text)
	}
	return tables
}

func on(actions []bisonAction, symbol string) (found []bisonAction) {
	for _, a := range actions {
		if a.Symbol == symbol {
			found = append(found, a)
		}
	}
	return found
}

func (b *bisonTables) hasConflicts() bool {
	for _, s := range b.States {
		if slices.ContainsFunc(s.Reductions, func(r bisonAction) bool { return !r.Enabled && on(s.Errors, r.Symbol) == nil }) {
			return true
		}
	}
	return false
}

// A bisonStack has a state and the tree that led to it, above the others.
type bisonStack struct {
	state int
	tree  string
	below *bisonStack
}

// parses runs the tables, and takes every side of each conflict. It gives the
// trees, sorted, and where a token first had no action. It reports false if empty
// rules keep it from an end.
func (b *bisonTables) parses(tokens []string, spell func(token string) string) (trees []string, furthest int, ok bool) {
	stepsLeft := 2000 + 50*len(tokens)
	var run func(top *bisonStack, pos int)
	run = func(top *bisonStack, pos int) {
		next, s := "$end", b.States[top.state]
		if pos < len(tokens) {
			next = tokens[pos]
		}
		stepsLeft, furthest = stepsLeft-1, max(furthest, pos)
		if stepsLeft < 0 || on(s.Errors, next) != nil {
			return
		}
		for _, shift := range on(s.Transitions, next) {
			switch {
			case on(b.States[shift.State].Reductions, "$default") != nil: // which accepts
				trees = append(trees, top.tree)
			case next == "$end":
				run(&bisonStack{shift.State, "", top}, pos)
			default:
				run(&bisonStack{shift.State, strconv.Quote(spell(next)), top}, pos+1)
			}
		}
		for _, reduction := range on(s.Reductions, next) {
			number, _ := strconv.Atoi(reduction.Rule)
			run(b.reduce(top, number), pos)
		}
	}
	run(new(bisonStack), 0)
	slices.Sort(trees)
	return trees, furthest, stepsLeft >= 0
}

func (b *bisonTables) reduce(top *bisonStack, number int) *bisonStack {
	rule, children := b.Rules[number], ""
	for range rule.Symbols {
		if top.tree != "" {
			children = " " + top.tree + children
		}
		top = top.below
	}
	tree := fmt.Sprintf("(%s%s)", rule.Name, children)
	if strings.Contains(rule.Name, "@") { // an action in the middle
		tree = ""
	}
	return &bisonStack{on(b.States[top.state].Transitions, rule.Name)[0].State, tree, top}
}
