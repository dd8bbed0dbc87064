package grammar

import "github.com/ambi/ambi/nd"

// recoverValue is value, except that Partial may put a Mistake in its place.
func recoverValue(value nd.Text[any]) nd.Text[any] { return nd.Recover(value, skipMistake()) }

// recoverMember is member, except that Partial may put a Mistake in its place,
// under the key "?".
func recoverMember(member nd.Text[nd.Pair[string, any]]) nd.Text[nd.Pair[string, any]] {
	return nd.Recover(member, nd.Seq(nd.Succeed[string]("?"), skipMistake()))
}

// skipMistake skips to the next comma or closing bracket of this level.
//
//	junk   = *( string / nested / any character but , [ ] { } )
//	nested = ( "[" / "{" ) junk *( "," junk ) ( "]" / "}" )
func skipMistake() nd.Text[any] {
	junk := nd.Fix("junk", func(junk nd.Text[string]) nd.Text[string] {
		nested := nd.Between(nd.OneOf("[{"), nd.ListOf1(junk, nd.Symbol(',')), nd.OneOf("]}"))
		return nd.Matched(nd.Greedy(nd.Alt(stringToken(), nd.Matched(nested), nd.Matched(nd.NoneOf(",[]{}")))))
	})
	return nd.Map(junk, toMistake)
}
