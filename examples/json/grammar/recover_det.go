// Code generated from recover.go by go test -update. DO NOT EDIT.

package grammar

import "github.com/ambi/ambi/det"

// detRecoverValue is value, except that Partial may put a Mistake in its place.
func detRecoverValue(value det.Text[any]) det.Text[any] { return det.Recover(value, detSkipMistake()) }

// detRecoverMember is member, except that Partial may put a Mistake in its place,
// under the key "?".
func detRecoverMember(member det.Text[det.Pair[string, any]]) det.Text[det.Pair[string, any]] {
	return det.Recover(member, det.Seq(det.Succeed[string]("?"), detSkipMistake()))
}

// detSkipMistake skips to the next comma or closing bracket of this level.
//
//	junk   = *( string / nested / any character but , [ ] { } )
//	nested = ( "[" / "{" ) junk *( "," junk ) ( "]" / "}" )
func detSkipMistake() det.Text[any] {
	junk := det.Fix("junk", func(junk det.Text[string]) det.Text[string] {
		nested := det.Between(det.OneOf("[{"), det.ListOf1(junk, det.Symbol(',')), det.OneOf("]}"))
		return det.Matched(det.Greedy(det.Alt(detStringToken(), det.Matched(nested), det.Matched(det.NoneOf(",[]{}")))))
	})
	return det.Map(junk, toMistake)
}
