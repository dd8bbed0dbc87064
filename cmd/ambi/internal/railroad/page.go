package railroad

import (
	"bufio"
	_ "embed"
	"fmt"
	"io"
	"strings"

	"github.com/ambi/ambi/internal/ebnf"
)

//go:embed page.css
var pageStyle string

// Page writes an HTML document with every diagram, each wrapped to a width in
// pixels. It needs no other file, and has no script.
func (d *Diagrams) Page(w io.Writer, title string, width int) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8"/>
<meta name="viewport" content="width=device-width, initial-scale=1"/>
<title>%s</title>
<style>
%s%s</style>
</head>
<body>
<nav aria-label="Rules">
`, escape(title), pageStyle, Style)
	for _, r := range d.Rules {
		out.WriteString(r.link() + "\n")
	}
	fmt.Fprintf(out, "</nav>\n<main>\n<h1>%s</h1>\n<p>Notation: %s. Follow a rail from left to right. A round box is a terminal, "+
		"in italics if it matches in any case. A square one is a rule, dashed if it has no definition.</p>\n", escape(title), escape(d.notation))
	for _, r := range d.Rules {
		if err := d.section(out, r, width); err != nil {
			return err
		}
	}
	out.WriteString("</main>\n</body>\n</html>\n")
	return out.Flush()
}

func (r *Rule) link() string { return `<a href="#` + r.ID + `">` + escape(r.Name) + "</a>" }

func (d *Diagrams) section(out *bufio.Writer, r *Rule, width int) error {
	fmt.Fprintf(out, `<section id="%s">`+"\n<h2>%s", r.ID, escape(r.written.Head()))
	for _, role := range r.roles {
		out.WriteString(" <small>" + role + "</small>")
	}
	if r.written.Origin == ebnf.Added {
		out.WriteString(" <small>from " + escape(r.written.File.Name) + "</small>")
	}
	out.WriteString("</h2>\n<div>" + d.SVG(r, width) + "</div>\n")
	if r.UsedBy != nil {
		links := make([]string, len(r.UsedBy))
		for i, user := range r.UsedBy {
			links[i] = user.link()
		}
		out.WriteString("<p>Used by " + strings.Join(links, ", ") + "</p>\n")
	}
	out.WriteString("<details><summary>As text</summary><pre>")
	for i, e := range r.written.Alternatives {
		sign := "  | "
		if i == 0 {
			sign = "::= "
		}
		out.WriteString(sign + escape(e.String()) + "\n")
	}
	_, err := out.WriteString("</pre></details>\n</section>\n")
	return err
}
