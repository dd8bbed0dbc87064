package meter_test

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/ambi/ambi/internal/engine/meter"
)

func Example() {
	m := &meter.Meter{MaxSteps: 100}
	err := meter.Catch(func() {
		for {
			m.Step(1)
		}
	})
	fmt.Println(err, "at", m.Steps)
	// Output: MaxSteps exceeded at 101
}

func ExampleGrow() {
	m := &meter.Meter{MaxMemory: 256}
	var list []int64
	err := meter.Catch(func() {
		for {
			list = append(meter.Grow(m, list, 1), 0)
		}
	})
	fmt.Println(err, "with", len(list), "items in", m.Memory, "bytes")
	// Output: MaxMemory exceeded with 32 items in 256 bytes
}

func TestALimitSaysWhereItWasPassed(t *testing.T) {
	m := &meter.Meter{MaxDepth: 3, Place: meter.Place{Rule: "list", Pos: 7}}
	if err := meter.Catch(func() { m.Nest(3) }); err != nil {
		t.Errorf("at the limit: %v", err)
	}
	e, ok := errors.AsType[*meter.Exceeded](meter.Catch(func() { m.Nest(4) }))
	if !ok || e.Resource != meter.Depth || e.Max != 3 || *e.Place != m.Place {
		t.Errorf("got %+v", e)
	}
}

func TestTheContextStopsARun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := &meter.Meter{Context: ctx, MaxSteps: 100}
	if err := meter.Catch(func() { m.Step(1) }); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestOtherPanicsPassThrough(t *testing.T) {
	defer func() {
		if r := recover(); r != "the user's" {
			t.Errorf("got %v", r)
		}
	}()
	_ = meter.Catch(func() { panic("the user's") })
}
