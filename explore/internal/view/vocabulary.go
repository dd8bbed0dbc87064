package view

import (
	"reflect"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/ambi/ambi/internal/engine/tokenizer"
	"github.com/ambi/ambi/internal/graph"
)

// A vocabulary gives a code to each unit of input: to a character its own
// value, and to each known token its index.
type vocabulary[I any] struct {
	text    bool
	octets  bool             // the text is read as bytes
	tokens  reflect.Value    // an I, reached by reflection since it has no element type here
	codes   map[any]rune     // for the tokens that can be compared
	lexicon graph.Lexicon    // of some that have a key
	lexer   *tokenizer.Lexer // in place of those, if the parser has one of its own
}

func newVocabulary[I any](samples []I, lexer *tokenizer.Lexer) *vocabulary[I] {
	if lexer != nil {
		return &vocabulary[I]{lexer: lexer}
	}
	var none I
	v := &vocabulary[I]{tokens: reflect.ValueOf(none), codes: map[any]rune{}}
	v.text = v.tokens.Kind() != reflect.Slice
	if v.text {
		return v
	}
	for _, sample := range samples {
		for _, token := range reflect.ValueOf(sample).Seq2() {
			v.learn(token)
		}
	}
	return v
}

func (v *vocabulary[I]) find(token reflect.Value) rune {
	if token.Comparable() {
		if code, ok := v.codes[token.Interface()]; ok {
			return code
		}
		return -1
	}
	for i := range v.tokens.Len() {
		if reflect.DeepEqual(v.tokens.Index(i).Interface(), token.Interface()) {
			return rune(i)
		}
	}
	return -1
}

func (v *vocabulary[I]) learn(token reflect.Value) rune {
	code := v.find(token)
	if code < 0 {
		code, v.tokens = rune(v.tokens.Len()), reflect.Append(v.tokens, token)
		if token.Comparable() {
			v.codes[token.Interface()] = code
		}
	}
	return code
}

// codeOfKey returns the code of the one token that n matches, if n is an Item.
func (v *vocabulary[I]) codeOfKey(n *graph.Node) (rune, bool) {
	if v.text || v.lexer != nil || n.Lexicon == nil {
		return 0, false
	}
	v.lexicon = n.Lexicon
	token := reflect.New(v.tokens.Type().Elem()).Elem()
	if n.Key != nil {
		if !reflect.TypeOf(n.Key).AssignableTo(token.Type()) {
			return 0, false
		}
		token.Set(reflect.ValueOf(n.Key))
	}
	return v.learn(token), true
}

// supply learns some tokens that n matches, if none is known and its lexicon can make them up.
func (v *vocabulary[I]) supply(n *graph.Node) {
	if sampler, ok := n.Lexicon.(graph.Sampler); ok && v.accepted(n) == nil {
		for _, token := range reflect.ValueOf(sampler.Samples(n.Key)).Seq2() {
			v.learn(token)
		}
	}
}

// accepted returns the codes of the known tokens that n matches.
func (v *vocabulary[I]) accepted(n *graph.Node) (ranges []graph.Range) {
	in := &graph.Input{Text: string(make([]byte, v.tokens.Len())), Tokens: v.tokens.Interface()}
	for i := range v.tokens.Len() {
		if n.Match(in, i) == i+1 {
			ranges = append(ranges, graph.Range{Lo: rune(i), Hi: rune(i)})
		}
	}
	return ranges
}

// Write returns the input that has codes.
func (v *vocabulary[I]) Write(codes []rune) I {
	if v.text {
		return any(textOf(codes)).(I)
	}
	if v.lexer != nil {
		return v.writeLexed(codes)
	}
	out := reflect.MakeSlice(v.tokens.Type(), len(codes), len(codes))
	for i, code := range codes {
		out.Index(i).Set(v.tokens.Index(int(code)))
	}
	return out.Interface().(I)
}

// A byte beyond ASCII that is read as such has its value added to this.
const firstOctet = unicode.MaxRune + 1

func textOf(codes []rune) string {
	text := make([]byte, 0, len(codes))
	for _, code := range codes {
		if code >= firstOctet {
			text = append(text, byte(code-firstOctet))
		} else {
			text = utf8.AppendRune(text, code)
		}
	}
	return string(text)
}

// Read returns the codes of input, and what writes them back. That also knows
// the tokens that only input has.
func (v *vocabulary[I]) Read(input I) (codes []rune, write func([]rune) I) {
	if v.octets {
		for _, b := range []byte(any(input).(string)) {
			codes = append(codes, rune(b)+firstOctet*rune(b/utf8.RuneSelf))
		}
		return codes, v.Write
	}
	if v.text {
		return []rune(any(input).(string)), v.Write
	}
	if v.lexer != nil {
		return v.readLexed(input), v.Write
	}
	n := v.tokens.Len()
	wider := &vocabulary[I]{tokens: v.tokens.Slice3(0, n, n)}
	for _, token := range reflect.ValueOf(input).Seq2() {
		code := v.find(token)
		if code < 0 {
			code, wider.tokens = rune(wider.tokens.Len()), reflect.Append(wider.tokens, token)
		}
		codes = append(codes, code)
	}
	return slices.Clip(codes), wider.Write
}

// IsText reports whether codes are characters.
func (v *vocabulary[I]) IsText() bool { return v.text }
