package automaton

// A Memo remembers how long scans of one text came out, so that later ones that
// join them can stop. Without it, a*b|a takes quadratic time to cut up a run of
// a's (Reps, "Maximal-munch tokenization in linear time"), and so does [^;]*
// if it is tried from every place. The zero Memo is empty.
type Memo struct {
	known   map[visit]Match // the longest match beyond each visit
	reached int             // by any long scan

	whole *Memo // if set, it does the remembering: see ForSuffixes
	text  string
}

// ForSuffixes returns a Memo for any suffix of text, which shares what memo knows of text.
func (memo *Memo) ForSuffixes(text string) Memo { return Memo{whole: memo, text: text} }

type visit struct {
	automaton *Automaton
	state     int32
	pos       int
}

const (
	// A scan consults the memo at each multiple of memoInterval, once it is longer
	// than shortScan.
	memoInterval = 64
	shortScan    = 128
)

// finish goes on with a scan that has so far found m.
func (memo *Memo) finish(at visit, text string, m Match) Match {
	if memo.whole != nil {
		offset := len(memo.text) - len(text)
		at.pos, m.End = at.pos+offset, m.End+offset
		m = memo.whole.finish(at, memo.text, m)
		m.End, m.Stop = m.End-offset, m.Stop-offset
		return m
	}
	a := at.automaton
	var trail []visit
	for at.state != dead && at.pos < len(text) {
		if at.pos < memo.reached { // or else this is the first scan to come here
			if beyond, ok := memo.known[at]; ok {
				return memo.learn(trail, beyond.or(m))
			}
			trail = append(trail, at)
		}
		at.state, at.pos = a.scan(text, at.state, at.pos, min(len(text), (at.pos+1)|(memoInterval-1)), &m)
	}
	memo.reached = max(memo.reached, at.pos)
	m.Stop, m.SawEnd = at.pos, !a.final[at.state]
	return memo.learn(trail, m)
}

// or returns m, or the match that came before it if m is none.
func (m Match) or(earlier Match) Match {
	if m.Pattern == None {
		m.Pattern, m.End = earlier.Pattern, earlier.End
	}
	return m
}

// learn notes that the scan which made some visits has ended with m.
func (memo *Memo) learn(trail []visit, m Match) Match {
	if memo.known == nil && trail != nil {
		memo.known = map[visit]Match{}
	}
	for _, at := range trail {
		if m.Pattern != None && m.End > at.pos {
			memo.known[at] = m
		} else {
			memo.known[at] = Match{Pattern: None, Stop: m.Stop, SawEnd: m.SawEnd}
		}
	}
	return m
}
