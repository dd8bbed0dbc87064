package explore

import "github.com/ambi/ambi/nd"

// A Verdict says whether a parser has a sentence with two parses, or two have the same sentences.
type Verdict string

// Ambiguity is undecidable, so a search has three verdicts.
const (
	Ambiguous   Verdict = "ambiguous"   // the parser has confirmed a sentence
	Unambiguous Verdict = "unambiguous" // there is a proof
	Unknown     Verdict = "unknown"
)

// An Outcome is what a search has found.
type Outcome[I, T any] struct {
	Verdict Verdict

	// Checked is a length up to which no sentence is ambiguous, or -1 if there
	// is none. A Proof holds for every length, however short this is.
	Checked int

	// If the verdict is Ambiguous: the sentence, and its length.
	Sentence I
	Length   int
	// Shortest says that no shorter sentence is ambiguous. If it is false, one may be.
	Shortest bool
	// Parses has the first two parses of Sentence. There may be just one if
	// Cyclic is set: the others are then those in which a rule derives itself.
	Parses []T
	Cyclic bool
	// Ambiguities are the spans of Sentence that are to blame.
	Ambiguities []nd.Ambiguity

	// Proof says why, if the verdict is Unambiguous.
	Proof string

	// Stopped names what ended the search before it had a proof or a shortest
	// sentence: "context", "MaxLength", "MaxSteps" or "MaxMemory"; or "unseen",
	// if only what is in Unseen remained.
	Stopped string

	// Unseen is that of [Language.Unseen].
	Unseen []string
}

// SearchOptions limit a search or a comparison. A limit that is not positive stands for the default.
type SearchOptions struct {
	// MaxLength is the length of the longest sentence to consider. The default, and the most, is 1<<20 - 1.
	MaxLength int

	// MaxSteps limits the work, in a way that is the same on every machine.
	// The default is 20,000,000, a few seconds; but none if the context has a deadline.
	MaxSteps int

	// MaxMemory limits the estimated bytes in the search's tables. The default is 1 GiB.
	MaxMemory int

	// Progress, if set, is called whenever either of its arguments changes: the
	// length checked, and that of the shortest sentence found so far, or -1.
	Progress func(checked, length int)
}
