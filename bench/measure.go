package main

import (
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"time"
)

// A workload is one job, done by several contenders on each of some inputs.
type workload struct {
	name, about string
	slow        bool // runs only by name, or with -peers
	worst       bool // its ratio is that of the worst input, and not the mean
	trials      func() ([]trial, error)
}

// A trial is one input. Its contenders are the baseline, ambi, and then others.
type trial struct {
	input      string
	contenders []contender
	// unlike is set where the contenders are not meant to give the same value.
	unlike bool
}

const (
	baseline = iota
	ambi
)

type contender struct {
	name string
	run  func() (any, error)
	slow bool // joins only with -peers

	// The time of overhead, if there is one, is taken off that of run.
	overhead func() (any, error)
}

// on returns the contender that calls f on input.
func on[I, T any](name string, f func(I) (T, error), input I) contender {
	return contender{name: name, run: func() (any, error) { return f(input) }}
}

// repeated returns the function that calls f so many times.
func repeated[I, T any](times int, f func(I) (T, error)) func(I) (T, error) {
	return func(input I) (v T, err error) {
		for i := 0; i < times && err == nil; i++ {
			v, err = f(input)
		}
		return v, err
	}
}

func (c contender) without(overhead contender) contender {
	c.overhead = overhead.run
	return c
}

func (c contender) onlyWithPeers() contender {
	c.slow = true
	return c
}

type measurement struct {
	time      time.Duration // the median of the rounds
	allocated uint64        // bytes, by this process
}

type report struct {
	workload
	inputs, contenders []string
	results            [][]measurement // by input and contender
}

// ratio is the geometric mean, over the inputs, of a contender's time to the baseline's.
func (r report) ratio(contender int) float64 {
	logs, worst := 0.0, 0.0
	for _, row := range r.results {
		ratio := float64(row[contender].time) / float64(row[baseline].time)
		logs, worst = logs+math.Log(ratio), max(worst, ratio)
	}
	if r.worst {
		return worst
	}
	return math.Exp(logs / float64(len(r.results)))
}

func (w workload) measure() (report, error) {
	r := report{workload: w}
	trials, err := w.trials()
	if err != nil {
		return r, err
	}
	for _, t := range trials {
		t.contenders = slices.DeleteFunc(t.contenders, func(c contender) bool { return c.slow && !*withPeers })
		if *profile != "" {
			t.contenders = []contender{t.contenders[ambi], t.contenders[ambi]}
		}
		if err := t.check(); err != nil {
			return r, fmt.Errorf("%s: %w", t.input, err)
		}
		r.inputs, r.contenders = append(r.inputs, t.input), nil
		for _, c := range t.contenders {
			r.contenders = append(r.contenders, c.name)
		}
		r.results = append(r.results, t.race(*duration/time.Duration(len(trials))))
	}
	return r, nil
}

func (t trial) check() error {
	var want any
	for i, c := range t.contenders {
		got, err := c.run()
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", c.name, err)
		case i == baseline:
			want = got
		case !t.unlike && !reflect.DeepEqual(got, want):
			return fmt.Errorf("%s and %s give different values", t.contenders[baseline].name, c.name)
		}
	}
	return nil
}

// race runs the contenders in turn, round after round, so that whatever else
// the machine is doing slows them all alike. A turn starts after a collection,
// and is long enough to pay for the garbage that it makes.
func (t trial) race(budget time.Duration) []measurement {
	const (
		minRounds = 3
		minTurn   = 250 * time.Millisecond
	)
	results := make([]measurement, len(t.contenders))
	times := make([][]time.Duration, len(t.contenders))
	for round, began := 0, time.Now(); round < minRounds || time.Since(began) < budget; round++ {
		for i, c := range t.contenders {
			var before, after runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&before)
			runs, start := 0, time.Now()
			for batch := 1; time.Since(start) < minTurn; batch += runs / 8 {
				for range batch {
					c.run()
				}
				runs += batch
			}
			times[i] = append(times[i], time.Since(start)/time.Duration(runs))
			runtime.ReadMemStats(&after)
			if c.overhead != nil {
				start := time.Now()
				c.overhead()
				times[i][round] -= time.Since(start)
			}
			results[i].allocated = (after.TotalAlloc - before.TotalAlloc) / uint64(runs)
		}
	}
	for i := range results {
		slices.Sort(times[i])
		results[i].time = times[i][len(times[i])/2]
	}
	return results
}
