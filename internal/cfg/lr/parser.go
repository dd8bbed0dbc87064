package lr

// A Parser runs a deterministic [Table] of a grammar that has no cycles.
type Parser struct {
	table *Table
	stack []int32 // of states
}

// NewParser returns one that has read nothing.
func (t *Table) NewParser() *Parser { return &Parser{t, []int32{0}} }

// Depth returns the number of symbols on the stack.
func (p *Parser) Depth() int { return len(p.stack) - 1 }

// Read makes the reductions that a letter calls for, tells reduced of each, and
// shifts the letter. It reports false if the letter cannot come next, and the
// parser is of no more use then. It reports true for the end if the input is a sentence.
func (p *Parser) Read(letter int, reduced func(Item)) bool {
	t, lowest := p.table, len(p.stack)
	// Precedence can have a table reduce empty rules for ever. It then passes some state twice.
	for len(p.stack) <= lowest+t.Len() {
		state := int(p.stack[len(p.stack)-1])
		r := t.reduction(state, letter)
		if r == nil {
			return p.shift(state, letter)
		}
		if r.Symbol == t.Start.Symbol {
			return true
		}
		reduced(r.Item)
		p.stack = p.stack[:len(p.stack)-int(r.Dot)]
		lowest = min(lowest, len(p.stack))
		p.stack = append(p.stack, int32(t.Goto(int(p.stack[len(p.stack)-1]), r.Symbol).To))
	}
	return false
}

func (p *Parser) shift(state, letter int) bool {
	move := p.table.Shift(state, letter)
	if move == nil || p.table.Actions[state].NoShift.Has(letter) {
		return false
	}
	p.stack = append(p.stack, int32(move.To))
	return true
}

func (t *Table) reduction(state, letter int) *Reduction {
	for i := range t.Actions[state].Reductions {
		if r := &t.Actions[state].Reductions[i]; r.Lookahead.Has(letter) && !r.Forbidden.Has(letter) {
			return r
		}
	}
	return nil
}

// NonAssociative reports whether that is why Read has just refused a letter.
func (p *Parser) NonAssociative(letter int) bool {
	return p.table.Actions[p.stack[len(p.stack)-1]].Errors.Has(letter)
}

// Expected returns the letters that Read would take.
func (p *Parser) Expected(reduced func(Item)) (letters []int) {
	trial := &Parser{p.table, append([]int32(nil), p.stack...)}
	for letter := range p.table.End() + 1 {
		height, intact := len(p.stack), len(p.stack)
		if trial.Read(letter, func(it Item) {
			reduced(it)
			height -= int(it.Dot)
			intact = min(intact, height)
			height++
		}) {
			letters = append(letters, letter)
		}
		trial.stack = append(trial.stack[:intact], p.stack[intact:]...)
	}
	return letters
}
