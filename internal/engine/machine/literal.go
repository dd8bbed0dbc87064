package machine

import (
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/plan"
)

// One byte does not settle a choice between * and **, and a choice point for each
// power would be kept to the end of the input, taking memory in proportion to it.
// So where an arm begins with a literal, the whole literal is
// looked at: if it is not there the arm is passed over, and if it is, the later
// arms can often be shown to fail on it.

// attachLiteral gives try the literal that its arm begins with, if there is one,
// and notes whether that is decisive: whether the later arms all fail on it.
func (a *assembler) attachLiteral(try *instruction) {
	first, blanks := try.next, a.byteSet(plan.Set{})
	if first.op == opSkip {
		first, blanks = first.next, &first.blank.Plain
	}
	if first.op != opLiteral {
		return
	}
	text, blank := first.node.Text, try.next.blank
	if blank != nil && blank.First.Has(int(text[0])) {
		return
	}
	try.node, try.bytes = first.node, blanks
	d := dryRun{a, 400, map[returning]bool{}}
	try.decisive = !try.first && !d.mayMatch(&a.code[try.arg], text, blank, nil)
}

// skipTries has an opSwitchPrefix go straight to the first arm for a text, if the later arms all
// fail on that. The quote that ends a field of CSV does so on the two that stand for one.
func (a *assembler) skipTries(in *instruction) {
	for k, w := range in.branch.words {
		try, text := in.branch.targets[k], w.text()
		d := dryRun{a, 400, map[returning]bool{}}
		if try.op == opTry && !try.first && !d.mayMatch(&a.code[try.arg], text, in.blank, nil) {
			in.branch.targets[k] = try.next
		}
	}
}

// A dryRun follows the instructions on a text that is known in advance.
type dryRun struct {
	*assembler
	budget int
	seen   map[returning]bool
}

// A returning is a return to unknown callers, which need be followed only once.
type returning struct {
	from   label
	left   int // bytes of the text
	before *plan.Blank
}

// mayMatch reports false only if every way on from in fails within text,
// which comes after any blanks of before.
func (d *dryRun) mayMatch(in *instruction, text string, before *plan.Blank, returns []int32) bool {
	for ; text != "" && text[0] < utf8.RuneSelf && d.budget > 0; d.budget-- {
		b := text[0]
		if reads := in.op <= opSwitchPast; reads && before != nil && in.blank != before ||
			in.blank != nil && in.blank.First.Has(int(b)) {
			return true // it may be reading a blank
		}
		switch in.op {
		case opFail:
			return false
		case opByte, opChar:
			if in.op == opByte && b != byte(in.arg) || in.op == opChar && !in.bytes[b] {
				return false
			}
			text = text[1:]
		case opLiteral:
			n := min(len(text), len(in.node.Text))
			if text[:n] != in.node.Text[:n] {
				return false
			}
			text = text[n:]
		case opStride:
			text = text[skipWhile(in.stride, text, 0):]
		case opSwitch, opSwitchPast:
			in = in.branch.targets[in.branch.table[b]]
			continue
		case opKeyword:
			in = &d.code[in.arg]
			continue
		case opSwitchPrefix:
			in = in.branch.fallback()
			continue
		case opTry:
			if d.mayMatch(&d.code[in.arg], text, before, returns) {
				return true
			}
		case opCall:
			returns = append(returns[:len(returns):len(returns)], in.arg)
		case opReturn:
			return d.mayReturn(in, text, before, returns)
		case opSkip:
			before = nil
		case opAct, opWideStride, opHold, opMark, opMarkPast, opSpan, opOpen, opPop:
		default:
			return true
		}
		in = in.next
	}
	return true
}

// mayReturn is mayMatch for an opReturn. It goes to the latest of returns or, if
// the dry run has not seen the call, to every caller.
func (d *dryRun) mayReturn(in *instruction, text string, before *plan.Blank, returns []int32) bool {
	if last := len(returns) - 1; last >= 0 {
		return d.mayMatch(&d.code[returns[last]], text, before, returns[:last])
	}
	if d.seen[returning{in.arg, len(text), before}] {
		return false
	}
	d.seen[returning{in.arg, len(text), before}] = true
	callers := d.callers[in.arg]
	for _, call := range callers {
		d.budget--
		if d.mayMatch(&d.code[call.arg], text, before, nil) {
			return true
		}
	}
	return callers == nil // an entry, which returns to what is unknown
}
