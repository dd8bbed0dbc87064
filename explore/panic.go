package explore

import "fmt"

// A runPanic is a panic in a function of the parser, with the input that was
// being tried. The caller did not choose that, and has no other way to learn it.
type runPanic struct{ input, value any }

func (p runPanic) Error() string { return fmt.Sprintf("%v, on the input %#v", p.value, p.input) }

func (p runPanic) Unwrap() error {
	err, _ := p.value.(error)
	return err
}

// Cause is for package properties, which shrinks the input.
func (p runPanic) Cause() (input, value any) { return p.input, p.value }

// addInputToPanic is deferred around a run of the parser on input.
func addInputToPanic[I any](input I) {
	if value := recover(); value != nil {
		panic(runPanic{input, value})
	}
}
