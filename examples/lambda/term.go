package main

import "strings"

// A term is a variable (name), an abstraction (name and body) or an
// application (function and argument). Terms are immutable, and share parts.
type term struct {
	name               string
	body               *term
	function, argument *term
	size               int // nodes, when written out
}

func variable(name string) *term { return &term{name: name, size: 1} }

func lambda(name string, body *term) *term { return &term{name: name, body: body, size: 1 + body.size} }

func apply(function, argument *term) *term {
	return &term{function: function, argument: argument, size: 1 + function.size + argument.size}
}

func applyAll(function *term, arguments []*term) *term {
	for _, argument := range arguments {
		function = apply(function, argument)
	}
	return function
}

// String writes t so that the bracketed grammar reads it back.
func (t *term) String() string {
	var out strings.Builder
	t.write(&out)
	return out.String()
}

func (t *term) write(out *strings.Builder) {
	switch {
	case t.body != nil:
		out.WriteString(`\` + t.name + ".")
		t.body.write(out)
	case t.function != nil:
		out.WriteByte('(')
		t.function.write(out)
		out.WriteByte(' ')
		t.argument.write(out)
		out.WriteByte(')')
	default:
		out.WriteString(t.name)
	}
}
