package descent

import (
	"math/bits"
	"slices"

	"github.com/ambi/ambi/internal/engine/tokenizer"
)

// A set has a bit for each type of token.
type set []uint64

func (s set) has(t tokenizer.Type) bool { return s[t/64]&(1<<(t%64)) != 0 }
func (s set) add(t tokenizer.Type)      { s[t/64] |= 1 << (t % 64) }

func (s set) include(other set) {
	for i, word := range other {
		s[i] |= word
	}
}

func (s set) all(yield func(tokenizer.Type) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(tokenizer.Type(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// sets say which token may come next. Package cfg has the same for rules, but not for
// the places within them, and its sets are too slow to ask at every token.
type sets struct {
	words   int
	firsts  []uint64 // by instruction: on the way from there to the return
	follows []uint64 // by rule
	passes  []bool   // by instruction: it may get to the return without looking at a token
}

// maxWords bounds the sets at 256 MiB. Those of a large dialect of SQL take 5.
const maxWords = 32 << 20

func (s *sets) first(pc int32) set    { return s.firsts[int(pc)*s.words:][:s.words] }
func (s *sets) follow(rule int32) set { return s.follows[int(rule)*s.words:][:s.words] }

// wild is a type that is in the first set of every choice and follows every rule, and
// that nothing matches. It stands for the token at a mistake.
func (p *Program) wild() tokenizer.Type { return tokenizer.Type(len(p.lexer.Types)) }

// analyse fills in the sets, and reports false if some thread could go on without end at one position.
func (p *Program) analyse() bool {
	p.words = int(p.wild())/64 + 1
	if len(p.code) > maxWords/p.words {
		return false
	}
	p.firsts, p.follows = make([]uint64, len(p.code)*p.words), make([]uint64, len(p.rules)*p.words)
	empty, ends := p.findReturns(true), true
	p.passes = p.findReturns(false)
	var spare []int32
	components(len(p.code), func(pc int32) []int32 {
		i, from := p.code[pc], len(spare)
		switch {
		case i.op == opChoice:
			return p.choices[i.arg].arms
		case i.op == opCall && empty[p.rules[i.arg].entry]:
			spare = append(spare, p.rules[i.arg].entry, i.next)
		case i.op == opCall:
			spare = append(spare, p.rules[i.arg].entry)
		case i.op == opAct, i.op == opEnd:
			spare = append(spare, i.next)
		}
		return spare[from:]
	}, func(members []int32, cyclic bool) {
		ends = ends && !cyclic
		p.findFirst(members[0])
	})
	p.findFollows()
	return ends
}

// findReturns says which instructions may get to the return without consuming, and if need be past an End.
func (p *Program) findReturns(pastEnd bool) []bool {
	// An instruction is found once so many of those that it leads to have been.
	missing, users, found := make([]int8, len(p.code)), make([][]int32, len(p.code)), make([]bool, len(p.code))
	var todo []int32
	for pc, i := range p.code {
		needs := func(count int8, others ...int32) {
			missing[pc] = count
			for _, other := range others {
				users[other] = append(users[other], int32(pc))
			}
		}
		switch {
		case i.op == opReturn:
			found[pc], todo = true, append(todo, int32(pc))
		case i.op == opChoice:
			needs(1, p.choices[i.arg].arms...)
		case i.op == opCall:
			needs(2, p.rules[i.arg].entry, i.next)
		case i.op == opAct, i.op == opEnd && pastEnd:
			needs(1, i.next)
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		for _, user := range users[todo[0]] {
			missing[user]--
			if missing[user] == 0 && !found[user] {
				found[user], todo = true, append(todo, user)
			}
		}
	}
	return found
}

// findFirst needs the sets of all that pc may lead to without consuming.
func (p *Program) findFirst(pc int32) {
	switch i, first := p.code[pc], p.first(pc); i.op {
	case opToken:
		first.add(tokenizer.Type(i.arg))
	case opTokens:
		for _, r := range p.classes[pc].Types.Ranges {
			for t := r.Lo; t <= r.Hi; t++ {
				first.add(tokenizer.Type(t))
			}
		}
	case opEnd:
		first.add(tokenizer.EOF)
	case opAct:
		first.include(p.first(i.next))
	case opCall:
		first.include(p.first(p.rules[i.arg].entry))
		if p.passes[p.rules[i.arg].entry] {
			first.include(p.first(i.next))
		}
	case opChoice:
		for _, arm := range p.choices[i.arg].arms {
			first.include(p.first(arm))
		}
	}
}

func (p *Program) findFollows() {
	callers := make([][]int32, len(p.rules)) // those that may end with it
	p.follow(0).add(tokenizer.EOF)
	for pc, i := range p.code {
		if i.op == opCall {
			p.follow(i.arg).include(p.first(i.next))
		}
		if i.op == opCall && p.passes[i.next] {
			callers[i.arg] = append(callers[i.arg], p.owners[pc])
		}
	}
	components(len(p.rules), func(rule int32) []int32 { return callers[rule] }, func(members []int32, _ bool) {
		all := p.follow(members[0])
		all.add(p.wild())
		for _, rule := range members {
			all.include(p.follow(rule))
			for _, caller := range callers[rule] {
				all.include(p.follow(caller))
			}
		}
		for _, rule := range members {
			p.follow(rule).include(all)
		}
	})
}

// A table has the arms of a choice that each type of token leaves.
type table struct {
	byType  []int32 // an index in options, or 0 if there is no arm
	options []option
}

// An option is an arm, and the way to those that are to be tried after it.
type option struct {
	arm, skip int32 // its first instruction, and the first that is no action
	others    int32 // an index in options, or 0
}

func (p *Program) tableOf(number int32) *table {
	c := &p.choices[number]
	if t := c.table.Load(); t != nil {
		return t
	}
	t := p.newTable(c)
	c.table.Store(t)
	return t
}

// newTable links each list from its end, so that lists which end alike share that.
func (p *Program) newTable(c *choice) *table {
	options, heads, look := []option{{}}, make([]int32, p.wild()+1), make(set, p.words)
	longer := map[int32]int32{}
	for _, arm := range slices.Backward(c.arms) {
		copy(look, p.first(arm))
		if p.passes[arm] {
			look.include(p.follow(c.rule))
		}
		look.add(p.wild())
		clear(longer)
		old, made := int32(-1), int32(0)
		for t := range look.all {
			if heads[t] != old {
				old, made = heads[t], longer[heads[t]]
			}
			if made == 0 {
				made, options = int32(len(options)), append(options, option{arm, p.pastActions(arm), old})
				longer[old] = made
			}
			heads[t] = made
		}
	}
	return &table{heads, options}
}
