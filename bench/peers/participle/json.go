// Package participle has the benchmarks' JSON grammar, written with
// github.com/alecthomas/participle.
package participle

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/ambi/ambi/bench/peers/descent"
)

type jsonValue struct {
	String  *string       `parser:"  @String"`
	Number  *float64      `parser:"| @Number"`
	Word    string        `parser:"| @Word"`
	Object  bool          `parser:"| @'{'"`
	Members []*jsonMember `parser:"  (@@ (',' @@)*)? '}'"`
	Items   []*jsonValue  `parser:"| '[' (@@ (',' @@)*)? ']'"`
}

type jsonMember struct {
	Key   string     `parser:"@String ':'"`
	Value *jsonValue `parser:"@@"`
}

var jsonParser = participle.MustBuild[jsonValue](participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
	{Name: "blank", Pattern: `\s+`},
	{Name: "Mark", Pattern: `[][{}:,]`},
	{Name: "String", Pattern: `"(?:[^"\\]|\\.)*"`},
	{Name: "Number", Pattern: `-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?`},
	{Name: "Word", Pattern: `true|false|null`},
})))

// JSON reads a JSON text.
func JSON(text string) (any, error) {
	tree, err := jsonParser.ParseString("", text)
	if err != nil {
		return nil, err
	}
	v := tree.value(&err)
	return v, err
}

func (j *jsonValue) value(err *error) any {
	unquote := func(quoted string) string {
		text, bad := descent.Unquote(quoted)
		if bad != nil {
			*err = bad
		}
		return text
	}
	switch {
	case j.String != nil:
		return unquote(*j.String)
	case j.Number != nil:
		return *j.Number
	case j.Word == "null":
		return nil
	case j.Word != "":
		return j.Word == "true"
	case j.Object:
		object := make(map[string]any, len(j.Members))
		for _, m := range j.Members {
			object[unquote(m.Key)] = m.Value.value(err)
		}
		return object
	}
	array := make([]any, len(j.Items))
	for i, item := range j.Items {
		array[i] = item.value(err)
	}
	return array
}
