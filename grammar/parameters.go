package grammar

import (
	"slices"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// An instance is a rule with parameters, and arguments for them as written.
type instance struct {
	generic *rule
	call    string
}

// A rule may use itself with ever larger arguments, so there must be an end.
const (
	maxInstances = 10_000
	maxCall      = 2_000   // characters
	maxCopied    = 200_000 // expressions, in all instances

	maxOptional = 200_000    // rounds of counted repetitions, which are unrolled
	maxRounds   = 10_000_000 // that counts within counts demand
)

// instantiateAll makes each use of a rule with parameters mean a rule of its own.
func (l *linker) instantiateAll() error {
	for i := 0; i < len(l.rules); i++ {
		r := l.rules[i]
		if r.params != nil {
			continue
		}
		for e := range r.expressions {
			if err := l.checkSize(r, e); err != nil {
				return err
			}
			if len(e.Kids) == 0 { // as most are, which spares a look-up
				continue
			}
			if target := l.targets[e]; target != nil && target.params != nil {
				if err := l.instantiate(e, target); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// checkSize refuses a grammar that is short as written, and huge once spelt out.
func (l *linker) checkSize(r *rule, e *syntax.Expr) error {
	if e.Kind == syntax.Repeat && e.Max > 1 {
		l.optional += e.Max - e.Min
	}
	if r.generic != nil {
		l.copied++
	}
	switch {
	case l.optional > maxOptional:
		return errorAt(r.file, r.at, "the counted repetitions are too large: up to here, they have over %d optional rounds", maxOptional)
	case e.Kind == syntax.Repeat && e.Min > 1 && rounds(e) > maxRounds:
		return errorAt(r.file, e.At, "these counts multiply to over %d rounds", maxRounds)
	case l.copied > maxCopied:
		return errorAt(r.file, r.at, "the uses of %s make the grammar too large", r.name)
	}
	return nil
}

// rounds returns how often the most repeated part of e must match, or some
// number over maxRounds.
func rounds(e *syntax.Expr) int64 {
	most := int64(1)
	for _, kid := range e.Kids {
		most = max(most, rounds(kid))
	}
	return min(most*int64(max(e.Min, 1)), maxRounds+1)
}

func (l *linker) instantiate(call *syntax.Expr, generic *rule) error {
	key := instance{generic, call.String()}
	if l.instances[key] == nil {
		if len(l.instances) == maxInstances || len(key.call) > maxCall {
			return errorAt(generic.file, generic.at, "the uses of %s are too many or too long; do its arguments grow without end?", generic.name)
		}
		r := l.add(&rule{name: generic.name, file: generic.file, at: generic.at, token: generic.token, costs: generic.costs, generic: generic})
		for _, alternative := range generic.alternatives {
			r.alternatives = append(r.alternatives, l.substitute(alternative, generic.params, call.Kids))
		}
		l.instances[key] = r
	}
	l.targets[call] = l.instances[key]
	return nil
}

// substitute returns a copy of e, with arguments in place of parameters.
func (l *linker) substitute(e *syntax.Expr, params []string, args []*syntax.Expr) *syntax.Expr {
	if i := slices.Index(params, e.Text); e.Kind == syntax.Name && i >= 0 {
		return args[i]
	}
	if len(e.Kids) == 0 {
		return e
	}
	c := new(*e)
	c.Kids = nil
	for _, kid := range e.Kids {
		c.Kids = append(c.Kids, l.substitute(kid, params, args))
	}
	if target := l.targets[e]; target != nil {
		l.targets[c] = target
	}
	return c
}
