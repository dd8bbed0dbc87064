package main

import "testing"

func TestLookahead(t *testing.T) {
	inFolder(t, "else", `s ::= "i" s ("e" s)? | "x"`, "merged", "S → aAd | bBd | aBe | bAe\nA → c\nB → c", "endless", `s ::= "a" s`, "empty", `s ::= "a"?`)
	checkTurns(t, []turn{
		{"check else --lookahead", "", outcome{0, `s
  first  "i" "x"
  follow "e" $

else:1:13: LL(1) first/follow conflict in s
  before "e"
  input  iix • e
  take   s ::= "i" s • ("e" s)?
  skip   s ::= "i" s • ("e" s)?
…LALR(1) shift/reduce conflict in s
  before "e"
  input  iix • e
  shift  s ::= "i" s (• "e" s)?
  reduce s ::= "i" s ("e" s)? •

LL(1):   no, 1 conflict
LALR(1): no, 1 shift/reduce and 0 reduce/reduce
LR(1):   no
`, ""}},
		{"check merged --lookahead --limit 1 -q", "", outcome{0, "and 1 more of LL(1)…reduce/reduce conflict in A, which LR(1) does not have…a c • d…LR(1):   yes", ""}},
		{"check empty --lookahead --format json -q", "", outcome{0,
			`{"rules":[{"rule":"s","nullable":true,"first":["\"a\""],"follow":["$"]}],"ll1":{"verdict":"yes"},"lalr1":{"verdict":"yes"},"lr1":{"verdict":"yes"},"notes":[]}`, ""}},
		{"check else --lookahead --format json", "", outcome{0, `"input":"iix","next":"e"…"in_lr1":"yes"`, "else: notation w3c"}},
		{"check endless --lookahead", "", outcome{1, "unproductive", "no sentence"}},
		{"check else --limit 1", "", outcome{2, "", "--limit has no effect without --lookahead"}},
	})
}
