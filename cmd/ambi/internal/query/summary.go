package query

import (
	"fmt"
	"math/big"

	"github.com/ambi/ambi/explore"
)

// FormatCount writes a number of parses, which is nil if there is no end to them.
func FormatCount(n *big.Int) string {
	if n != nil {
		return n.String()
	}
	return "infinite"
}

// Summary says in a line what a search has found, apart from the sentence.
func Summary(f Finding) string {
	checked := "no length is fully checked"
	if f.Checked >= 0 {
		checked = fmt.Sprintf("no sentence up to length %d is ambiguous", f.Checked)
	}
	length := fmt.Sprint(f.Length)
	if f.Added > 0 {
		length += " before its words were set apart"
	}
	switch {
	case f.Verdict == explore.Unambiguous:
		return "unambiguous: " + f.Proof
	case f.Verdict == explore.Unknown:
		return "unknown: " + checked
	case f.Shortest:
		return fmt.Sprintf("ambiguous: this sentence, of length %s, is a shortest one", length)
	}
	return fmt.Sprintf("ambiguous: this sentence, of length %s, may not be the shortest; %s", length, checked)
}
