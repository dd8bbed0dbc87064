package main

import (
	"bufio"
	"cmp"
	"fmt"
	"log"

	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

func load(file, start string) parser {
	g, err := grammar.Load(file, grammar.Start(start))
	if err != nil {
		log.Fatal(err)
	}
	return func(text string) func(*bufio.Writer) {
		tree, err := g.Parser().First(text)
		if _, refused := err.(*nd.SyntaxError); refused {
			return nil
		} else if err != nil {
			log.Fatal(err)
		}
		return func(out *bufio.Writer) {
			for depth, node := range tree.Walk() {
				if node.TokenType() == "EOF" {
					fmt.Fprintln(out, depth, "<EOF>")
				} else {
					fmt.Fprintln(out, depth, cmp.Or(node.Rule(), node.Text()))
				}
			}
		}
	}
}
