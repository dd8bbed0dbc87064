package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/grammar"
)

// These run grammars as their specifications have them.
var publishedWorkloads = []workload{
	{name: "abnf-count", about: "the exact count of the four JSON files by RFC 8259's ABNF", trials: abnfTrials(countOf), slow: true},
	{name: "abnf-tree", about: "their first trees, and a walk over all of each", trials: abnfTrials(nodesOf), slow: true},
	{name: "abnf-growth", about: "count and tree of 10 MB of JSON, against six runs on a sixth", trials: abnfGrowth, slow: true},
	{name: "formats", about: "10 MB each of TOML, XML and CSV, counted; the worst", trials: formats, slow: true, worst: true},
	{name: "yacc", about: "the tree of 10 MB of random statements by PostgreSQL's grammar, in $AMBI_GRAM_Y", trials: postgres, slow: true},
}

func published(path string) (*grammar.Grammar, error) {
	path, err := publicData(path)
	if err != nil {
		return nil, err
	}
	return grammar.Load(path)
}

const jsonABNF = "abnf/grammars/rfc8259-json.abnf"

// countOf gives the length of the count, in bits.
func countOf(g *grammar.Grammar) func(string) (int, error) {
	return func(text string) (int, error) {
		forest, err := g.Parser().Forest(text)
		if err != nil {
			return 0, err
		}
		n, _ := forest.Count()
		return n.BitLen(), nil
	}
}

// nodesOf gives the number of nodes in the first tree, whose terminals must be the text.
func nodesOf(g *grammar.Grammar) func(string) (int, error) {
	return func(text string) (nodes int, err error) {
		tree, err := g.Parser().First(text)
		covered := 0
		for _, node := range tree.Walk() {
			nodes++
			if node.Rule() == "" {
				covered += len(node.Text())
			}
		}
		if err == nil && covered != len(text) {
			err = fmt.Errorf("the tree has %d bytes of %d", covered, len(text))
		}
		return nodes, err
	}
}

func abnfTrials(job func(*grammar.Grammar) func(string) (int, error)) func() ([]trial, error) {
	return func() (trials []trial, err error) {
		g, err := published(jsonABNF)
		if err != nil {
			return nil, err
		}
		for _, file := range jsonFiles {
			data, err := jsonFile(file)
			if err != nil {
				return nil, err
			}
			trials = append(trials, trial{input: file, unlike: true, contenders: []contender{
				on("encoding/json", unmarshal, data),
				on("ambi", job(g), string(data)),
			}})
		}
		return trials, nil
	}
}

func sixCatalogues() (one, six string, err error) {
	data, err := jsonFile("citm_catalog")
	one = string(data)
	return one, "[" + strings.Repeat(one+",", 5) + one + "]", err
}

func abnfGrowth() ([]trial, error) {
	g, err := published(jsonABNF)
	if err != nil {
		return nil, err
	}
	one, six, err := sixCatalogues()
	versus := func(name string, job func(string) (int, error)) trial {
		return trial{input: name, unlike: true, contenders: []contender{on("six runs", repeated(6, job), one), on("ambi", job, six)}}
	}
	return []trial{versus("count", countOf(g)), versus("tree", nodesOf(g))}, err
}

// csvABNF has the productions of RFC 4180, which are not in the public test data.
const csvABNF = `table  = [titles CRLF] row *(CRLF row) [CRLF]
titles = title *("," title)
row    = cell *("," cell)
title  = cell
cell   = quoted / bare
quoted = DQUOTE *(plain / "," / CR / LF / 2DQUOTE) DQUOTE
bare   = *plain
plain  = %x20-21 / %x23-2B / %x2D-7E
`

const (
	tomlRecord = "[[package]]\nname = \"crate-%[1]d\"  # café\nversion = '1.%[1]d.0'\nsize = %[1]d\nwhen = 1979-05-27T07:32:00Z\n" +
		"needs = [\n  \"a%[1]d\",\n  \"b\",\n]\nmeta = { x = 1.5, y = [[1, 2], [3]] }\n\n"
	xmlRecord = "  <item id=\"%[1]d\" kind='plain'>\n    <!-- note %[1]d -->\n    <name>Fish &amp; chips [café]</name><?sort by name?>\n" +
		"    <code><![CDATA[a[i] < b]]></code><empty/>\n  </item>\n"
	csvRecord = "%[1]d,\"Smith, \"\"J\"\"\",two words,%[1]d.5,,end\r\n"
)

func formats() (trials []trial, err error) {
	toml, err := published("abnf/grammars/toml-1.0.0.abnf")
	if err != nil {
		return nil, err
	}
	xml, err := published("ebnf/w3c/xml10-2e.ebnf")
	if err != nil {
		return nil, err
	}
	csv, err := grammar.Read("csv.abnf", []byte(csvABNF))
	if err != nil {
		return nil, err
	}
	_, json, err := sixCatalogues()
	versus := func(name string, g *grammar.Grammar, open, record, close string) trial {
		var text strings.Builder
		text.WriteString(open)
		for i := 0; text.Len() < len(json); i++ {
			fmt.Fprintf(&text, record, i)
		}
		return trial{input: name, unlike: true, contenders: []contender{
			on("encoding/json", unmarshal, []byte(json)),
			on("ambi", countOf(g), text.String()+close),
		}}
	}
	return []trial{
		versus("TOML", toml, "", tomlRecord, ""),
		versus("XML", xml, "<list>\n", xmlRecord, "</list>\n"),
		versus("CSV", csv, "", csvRecord, ""),
	}, err
}

// postgres times the cutting into words too.
func postgres() ([]trial, error) {
	path := os.Getenv("AMBI_GRAM_Y")
	if path == "" {
		return nil, errors.New("AMBI_GRAM_Y does not name PostgreSQL's gram.y")
	}
	g, err := grammar.Load(path)
	if err != nil {
		return nil, err
	}
	_, json, err := sixCatalogues()
	if err != nil {
		return nil, err
	}
	statements, err := randomStatements(path, 2000)
	text := strings.Repeat(statements, 1+len(json)/max(len(statements), 1))
	text = text[:strings.LastIndex(text[:min(len(text), len(json))], "\n")+1]
	parse := func(text string) (int, error) {
		tree, err := g.WordParser().First(grammar.SplitWords(text))
		return tree.Span().End, err
	}
	return []trial{{input: "SQL", unlike: true, contenders: []contender{on("encoding/json", unmarshal, []byte(json)), on("ambi", parse, text)}}}, err
}

// randomStatements returns so many lines, of some 40 words each.
func randomStatements(path string, count int) (string, error) {
	g, err := grammar.Load(path, grammar.Start("stmt"))
	if err != nil {
		return "", err
	}
	language, err := explore.New(g.WordParser())
	var text strings.Builder
	for r := rand.New(rand.NewPCG(1, 1)); err == nil && count > 0; count-- {
		var words []grammar.Word
		words, err = language.Random(r, 40)
		for _, w := range words {
			text.WriteString(w.Text + " ")
		}
		text.WriteString(";\n")
	}
	return text.String(), err
}
