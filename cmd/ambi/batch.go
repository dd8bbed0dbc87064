package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/internal/text/textfile"
	"github.com/ambi/ambi/nd"
)

// A batch is a verb that is run on each of some inputs.
type batch struct {
	*verb
	source  *inputFlags
	limits  func() []nd.RunOption
	several bool // there may be more than one input
}

// newBatch gives cmd the common flags. When it runs, prepare gets the grammar,
// and returns what to do with each input.
func newBatch(cmd *cobra.Command, prepare func(*batch, *grammar.Grammar) (func(*task) error, error)) *cobra.Command {
	b := &batch{verb: newVerb(cmd), source: addInputFlags(cmd), limits: addLimitFlags(cmd)}
	b.takesFiles = true
	return b.does(func(g *grammar.Grammar, files []string) error {
		if b.usedStdin && slices.Contains(b.source.paths(files), "-") {
			return errors.New("a grammar has come from standard input, so give the input with -e or in a file")
		}
		b.several = b.source.several(files)
		do, err := prepare(b, g)
		if err != nil {
			return err
		}
		return b.run(files, suggestingFlags(b.grammarFlags, g, blamingNormalization(g, do)))
	})
}

// blamingNormalization adds a hint to those syntax errors of do that are only Unicode normalisation.
func blamingNormalization(g *grammar.Grammar, do func(*task) error) func(*task) error {
	parser := sync.OnceValue(func() query.Parser { return query.NewParser(g, false) })
	return func(t *task) error {
		err := do(t)
		mistake, ok := errors.AsType[*nd.SyntaxError](err)
		if !ok {
			return err
		}
		text := t.text
		if t.loose {
			text = strings.TrimPrefix(text, textfile.BOM)
		}
		if hint := query.BlameNormalization(parser(), text, mistake, t.opts...); hint != "" {
			return fmt.Errorf("%w\n  %s", err, hint)
		}
		if hint := query.BlameWords(g, text); hint != "" {
			return fmt.Errorf("%w\n  %s", err, hint)
		}
		return err
	}
}

// A task is the work on one input. What it writes is passed on in order.
type task struct {
	input
	out  *bufio.Writer
	opts []nd.RunOption

	ctx    context.Context
	quiet  bool
	pieces chan piece
	spare  chan []byte // the memory of pieces that have been printed
	err    error       // once pieces is closed
}

// A piece is some of a task's results, or a message.
type piece struct {
	text    []byte
	message bool
}

// Write waits while the tasks before this one are still being printed.
func (t *task) Write(text []byte) (int, error) {
	var buffer []byte
	select {
	case buffer = <-t.spare:
	default:
	}
	return len(text), t.send(piece{text: append(buffer[:0], text...)})
}

func (t *task) send(p piece) error {
	select {
	case t.pieces <- p:
		return nil
	case <-t.ctx.Done():
		return t.ctx.Err()
	}
}

// say sends a message to standard error.
func (t *task) say(message string) {
	t.out.Flush()
	t.send(piece{[]byte(draw.Safe(message) + "\n"), true})
}

// remark is say for what --quiet leaves out.
func (t *task) remark(format string, args ...any) {
	if !t.quiet {
		t.say(fmt.Sprintf(format, args...))
	}
}

// run does the tasks on all cores. It goes on after an input with no parse, and
// stops at any other error.
func (b *batch) run(files []string, do func(*task) error) error {
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(b.cmd.Context())
	defer cancel()
	cores := runtime.GOMAXPROCS(0)
	todo, ordered := make(chan *task), make(chan *task, 16*cores)
	go b.feed(ctx, files, todo, ordered) // not waited for, since it may be waiting for a terminal
	for range cores {
		workers.Go(func() { work(ctx, todo, do) })
	}
	return b.printInOrder(ctx, ordered)
}

// work performs tasks until ctx is done.
func work(ctx context.Context, todo <-chan *task, do func(*task) error) {
	out := bufio.NewWriterSize(nil, 32<<10)
	for {
		t, ok := receive(ctx, todo)
		if !ok {
			return
		}
		t.perform(out, do)
	}
}

// printInOrder prints what each task writes, and returns the outcome of them all.
func (b *batch) printInOrder(ctx context.Context, tasks <-chan *task) (outcome error) {
	for number := 1; ; number++ {
		t, ok := receive(ctx, tasks)
		if !ok {
			return cmp.Or(ctx.Err(), outcome)
		}
		if b.several {
			b.screen.doing(fmt.Sprint("parsing input ", number))
		} else {
			b.screen.doing("parsing")
		}
		if err := b.printPieces(ctx, t); err != nil {
			return err
		}
		switch {
		case errors.Is(t.err, errFound):
			outcome = errFound
		case t.err != nil:
			return t.err
		}
	}
}

// printPieces prints what t writes. If it returns nil, t has ended.
func (b *batch) printPieces(ctx context.Context, t *task) error {
	for {
		p, ok := receive(ctx, t.pieces)
		if !ok {
			return ctx.Err()
		}
		if err := b.screen.write(p.text, p.message); err != nil {
			return err
		}
		select {
		case t.spare <- p.text:
		default:
		}
	}
}

func receive[T any](ctx context.Context, from <-chan T) (v T, ok bool) {
	select {
	case v, ok = <-from:
	case <-ctx.Done():
	}
	return v, ok
}

// feed makes a task of each input, and sends it to a worker and to be printed.
func (b *batch) feed(ctx context.Context, files []string, todo, ordered chan<- *task) {
	defer close(ordered)
	opts, spare := append(b.limits(), nd.Context(ctx)), make(chan []byte, 16)
	number := 0
	for in, err := range b.source.inputs(files) {
		number++
		in.number = number
		in.several = b.several
		t := &task{input: in, opts: slices.Clip(opts), ctx: ctx, quiet: b.quiet, pieces: make(chan piece, 8), spare: spare, err: err}
		if amountOf(b.cmd, "max-memory") > 0 {
			t.opts = slices.Clip(append(t.opts, query.Holding(len(in.text))))
		}
		for _, queue := range []chan<- *task{ordered, todo} {
			select {
			case queue <- t:
			case <-ctx.Done():
				return
			}
		}
	}
}

func (t *task) perform(out *bufio.Writer, do func(*task) error) {
	defer close(t.pieces)
	if t.err != nil {
		return
	}
	out.Reset(t)
	t.out = out
	if t.note != "" {
		t.remark("%s", t.note)
	}
	t.err = do(t)
	if _, ok := errors.AsType[*nd.SyntaxError](t.err); ok {
		t.say(t.err.Error())
		t.err = errFound
	} else if t.err != nil && t.err != errFound {
		t.err = fmt.Errorf("%s: %w", t.name(), t.err)
	}
	out.Flush()
}
