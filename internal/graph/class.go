package graph

import (
	"cmp"
	"slices"
	"unicode"
)

// A Range is the characters from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// A Class is a set of characters: Ranges, or Predicate if that is not nil.
type Class struct {
	Ranges    []Range // sorted, and neither touching nor overlapping
	Predicate func(rune) bool
}

// Union returns the class of the characters in any of ranges, which it reorders.
func Union(ranges ...Range) *Class {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	merged := ranges[:0]
	for _, r := range ranges {
		r = Range{max(r.Lo, 0), min(r.Hi, unicode.MaxRune)}
		switch last := len(merged) - 1; {
		case r.Lo > r.Hi:
		case last >= 0 && r.Lo <= merged[last].Hi+1:
			merged[last].Hi = max(merged[last].Hi, r.Hi)
		default:
			merged = append(merged, r)
		}
	}
	return &Class{Ranges: merged}
}

// Complement returns the class of the characters outside c.Ranges.
func (c *Class) Complement() *Class {
	var gaps []Range
	next := rune(0)
	for _, r := range c.Ranges {
		gaps = append(gaps, Range{next, r.Lo - 1})
		next = r.Hi + 1
	}
	return Union(append(gaps, Range{next, unicode.MaxRune})...)
}

// Has reports whether r is in the class.
func (c *Class) Has(r rune) bool {
	if c.Predicate != nil {
		return c.Predicate(r)
	}
	i, _ := slices.BinarySearchFunc(c.Ranges, r, func(x Range, r rune) int { return cmp.Compare(x.Hi, r) })
	return i < len(c.Ranges) && c.Ranges[i].Lo <= r
}
