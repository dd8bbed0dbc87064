package subject

import (
	"fmt"

	"github.com/ambi/ambi/explore"
	"github.com/ambi/ambi/nd"
)

// Count returns the number of parses, or "infinite".
func Count(forest *nd.Forest[Parse]) string {
	if n, finite := forest.Count(); finite {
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
	switch {
	case f.Verdict == explore.Unambiguous:
		return "unambiguous: " + f.Proof
	case f.Verdict == explore.Unknown:
		return "unknown: " + checked
	case f.Shortest:
		return fmt.Sprintf("ambiguous: this sentence, of length %d, is a shortest one", f.Length)
	}
	return fmt.Sprintf("ambiguous: this sentence, of length %d, may not be the shortest; %s", f.Length, checked)
}
