package engine

import (
	"fmt"

	"github.com/ambi/ambi/internal/engine/meter"
)

// log writes one line, indented by the depth of rules as far as is readable.
func (r *Run) log(entry string, pos, depth int) {
	next := ""
	if in := &r.state.Input; in.Tokens == nil {
		next = fmt.Sprintf(" %.16q", in.Text[pos:])
	}
	if _, err := fmt.Fprintf(r.Options.Log, "%*s%s %d%s\n", 2*min(max(depth-1, 0), 30), "", entry, r.Options.Base+pos, next); err != nil {
		meter.Stop(err)
	}
}
