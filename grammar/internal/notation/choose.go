package notation

import (
	"slices"
	"strings"

	"github.com/ambi/ambi/grammar/internal/syntax"
)

// What follows chooses between notations in which one text can be good and mean
// different things. Where the text does not tell, the choice comes with a warning.

// A rereader reads the text in the first of some notations that fits, or returns nil.
type rereader func(notations ...string) *syntax.File

// reconsider returns f, whose notation was guessed, or a likelier reading of its text.
func reconsider(f *syntax.File, extension string, reread rereader) *syntax.File {
	switch {
	case len(f.Rules) == 0:
	case f.Notation == "gbnf" && f.Start != nil:
		return chooseGBNFOrW3C(f, reread)
	case f.Notation == "abnf" && extension == ".ebnf" && !abnfMarks().MatchString(outlineOf(f.Text)):
		return preferEBNF(f, reread)
	case f.Notation == "iso" && extension != ".ebnf":
		if abnf := reread("abnf"); abnf != nil && len(abnf.Warnings) == 0 {
			return chooseABNFOrISO(abnf, f)
		}
	case f.Notation == "abnf" && (endsLikeISO().MatchString(f.Text) || ruleAfterSemicolon().MatchString(f.Text)):
		if iso := reread("iso"); iso != nil && (isTerminated(iso) || len(iso.Rules) > len(f.Rules)) {
			return chooseABNFOrISO(f, iso)
		}
	}
	return f
}

var gbnfEscape = lazy(`\\[nrtxuU"\\]`)

// chooseGBNFOrW3C chooses between GBNF and W3C EBNF for a file with a rule called
// root. They differ in where they start, and in backslashes, dots and #x.
func chooseGBNFOrW3C(gbnf *syntax.File, reread rereader) *syntax.File {
	first := gbnf.Rules[0].Name
	firstUsesRoot, rootUsesFirst := leadsTo(gbnf, first, "root"), leadsTo(gbnf, "root", first)
	firstIsTop := firstUsesRoot && !rootUsesFirst
	rootIsTop := first == "root" || rootUsesFirst && !firstUsesRoot
	dotsEndRules := !slices.ContainsFunc(gbnf.Rules, func(r *syntax.Rule) bool { return !strings.HasSuffix(gbnf.Source(r.Body), ".") })
	hasGBNFMarks := gbnf.Has(func(e expr) bool {
		return e.Kind <= syntax.Class && (gbnfEscape().MatchString(gbnf.Source(e)) || gbnf.Source(e) == "." && !dotsEndRules)
	})
	if hasGBNFMarks && !firstIsTop {
		return gbnf
	}
	w3c := reread("w3c")
	if w3c == nil {
		return gbnf
	}
	same := sameRules(gbnf, w3c)
	if same && rootIsTop {
		return gbnf
	}
	hasW3CMarks := dotsEndRules && len(gbnf.Rules) > 1 || !same && hexMark().MatchString(gbnf.Text)
	if !firstIsTop && !hasW3CMarks && !same && (dotsEndRules || strings.Contains(gbnf.Text, `\`)) {
		warn(gbnf, gbnf.Start.At, "this file is read as GBNF, but in W3C EBNF its backslashes or dots mean something else; name the notation, gbnf or w3c")
		return gbnf
	}
	f := reread("w3c", "wirth", "iso") // its brackets may yet be options
	switch {
	case f == nil:
		return gbnf
	case first != "root" && !firstIsTop:
		warn(f, gbnf.Start.At, "the start is the first rule, "+first+", but in GBNF it would be root; name the notation, "+f.Notation+" or gbnf")
	case !firstIsTop && !hasW3CMarks:
		warn(f, gbnf.Start.At, "this file is also good GBNF, in which it means something else; name the notation, "+f.Notation+" or gbnf")
	}
	return f
}

// leadsTo reports whether the rule from is the rule to, or uses it at any remove.
func leadsTo(f *syntax.File, from, to string) bool {
	bodies := map[string][]expr{}
	for _, r := range f.Rules {
		bodies[r.Name] = append(bodies[r.Name], r.Body)
	}
	for todo := []string{from}; len(todo) > 0; todo = todo[1:] {
		if todo[0] == to {
			return true
		}
		for _, body := range bodies[todo[0]] {
			for e := range body.All() {
				if e.Kind == syntax.Name {
					todo = append(todo, e.Text)
				}
			}
		}
		delete(bodies, todo[0])
	}
	return false
}

func sameRules(a, b *syntax.File) bool {
	return slices.EqualFunc(slices.Collect(a.All()), slices.Collect(b.All()), func(x, y expr) bool {
		return x.Kind == y.Kind && x.Greedy == y.Greedy && x.Min == y.Min && x.Max == y.Max && len(x.Kids) == len(y.Kids) &&
			slices.Equal(x.Ranges, y.Ranges) && (x.Kind == syntax.Class || x.Text == y.Text)
	})
}

var (
	endsLikeISO        = lazy(`(?:[;.]|\*\))[\s\pZ]*$`)
	ruleAfterSemicolon = lazy(`;[\t\pZ]*\pL[\pL\pN_\pZ-]*=`)
	// Each of these has a meaning in the other notation too, but no one writes it there.
	usualInABNF = lazy(`=/|\b1\*`)
	usualInISO  = lazy(`[,{']|\*\)`)
)

// chooseABNFOrISO chooses between ABNF, in which ; begins a comment, and ISO
// EBNF, in which it ends a rule.
func chooseABNFOrISO(abnf, iso *syntax.File) *syntax.File {
	withoutStrings := quotedStrings().ReplaceAllString(iso.Text, `""`)
	slashes, terminated := strings.Contains(withoutStrings, "/"), isTerminated(iso)
	inABNF, inISO, core := definedIn(abnf), definedIn(iso), definedIn(coreRules())
	onlyISODefines := abnf.Has(func(e expr) bool { return e.Kind == syntax.Name && inISO[e.Text] && !inABNF[e.Text] })
	onlyABNFDefines := iso.Has(func(e expr) bool {
		return e.Kind == syntax.Name && !inISO[e.Text] && slices.ContainsFunc(strings.Fields(e.Text), func(w string) bool { return inABNF[w] || core[w] })
	})
	switch {
	case terminated && (onlyISODefines || usualInISO().MatchString(withoutStrings)):
		return iso
	case onlyABNFDefines || usualInABNF().MatchString(withoutStrings):
		return abnf
	case !slashes && strings.Contains(withoutStrings, "|"):
		return iso
	}
	f := abnf
	if onlyISODefines || terminated && !slashes {
		f = iso
	}
	if len(abnf.Rules) != len(iso.Rules) || !sameRules(abnf, iso) || abnf.Has(func(e expr) bool { return e.Fold }) {
		warn(f, f.Rules[0].At, "this file is read as "+f.Notation+", but it fits both ISO EBNF and ABNF, in which ; begins a comment, strings ignore case and 2*a is two or more; name the notation, iso or abnf")
	}
	return f
}

var (
	blockComments = lazy(`(?s)/\*.*?\*/|\(\*.*?\*\)`)
	terminator    = lazy(`^[\s\pZ)]*[;.]`)
)

// isTerminated reports whether each rule of f has a ; or a . after it.
func isTerminated(f *syntax.File) bool {
	for i, r := range f.Rules {
		end := len(f.Text)
		if i+1 < len(f.Rules) {
			end = f.Rules[i+1].At.Start
		}
		if !terminator().MatchString(blockComments().ReplaceAllString(f.Text[min(r.Body.At.End, end):end], "")) {
			return false
		}
	}
	return true
}
