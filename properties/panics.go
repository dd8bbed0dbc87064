package properties

import (
	"fmt"
	"runtime/debug"
)

// A crash is a panic in the user's code, as an error.
type crash struct {
	value any
	on    any // the case that it came of, or nil
	stack []byte
}

func (c *crash) Error() string { return fmt.Sprint("panic: ", c.value) }

// catch returns the error of f, or a *crash if it panics.
func catch(f func() error) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *crash:
			err = r
		case interface{ Cause() (input, value any) }: // from a run that package explore made
			input, value := r.Cause()
			err = &crash{value, input, debug.Stack()}
		default:
			err = &crash{r, nil, debug.Stack()}
		}
	}()
	return f()
}

// caught is catch for a function with a result.
func caught[T any](f func() (T, error)) (result T, err error) {
	err = catch(func() (err error) {
		result, err = f()
		return err
	})
	return result, err
}

// culprit returns the case that err is a crash on, if it is one.
func culprit[C any](err error) (c C, ok bool) {
	if crashed, is := err.(*crash); is {
		c, ok = crashed.on.(C)
	}
	return c, ok
}

// stackOf returns where a crash happened, and nil for any other error.
func stackOf(err error) []byte {
	if crashed, ok := err.(*crash); ok {
		return crashed.stack
	}
	return nil
}
