package main

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
	"github.com/ambi/ambi/cmd/ambi/internal/query"
	"github.com/ambi/ambi/grammar"
	"github.com/ambi/ambi/nd"
)

var formats = []string{"tree", "sexp", "json", "dot", "svg", "penn", "latex", "antlr"}

// A lister is the verb parse.
type lister struct {
	*batch
	query.Parser

	format           string
	derivation       string
	limit, sample    int
	nth              string
	index            *big.Int // nth, if it is given
	seed             func() uint64
	prefixes, forest bool
	best, weighted   bool
	withOrigin       bool
}

func parseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "parse GRAMMAR [FILE...]",
		Short: "Print the parses of each input",
		Long: `Parse prints the parses of each input, in the order of the grammar's alternatives.
It says on standard error how many it has left out.`,
		Example: `  ambi parse grammars/arithmetic.ebnf -e '1+2*3'
  ambi parse grammars/precedence.ebnf -e '1+2*3' --derivation leftmost
  ambi parse grammars/morse.ebnf -e ...---... --nth 100 --format sexp
  ambi parse grammars/likely.pcfg -e 'I saw the man with a telescope' --best --format penn
  ambi parse grammars/english.cfg -e 'I saw the man with the telescope' --format svg > trees.svg
  ambi parse grammars/arithmetic.ebnf -e '1+2*3' --forest | dot -Tpng > forest.png`,
	}
	l, flags := new(lister), cmd.Flags()
	flags.StringVar(&l.format, "format", "tree", "the `FORMAT`: tree, sexp, json, dot, svg, penn, latex or antlr")
	flags.IntVar(&l.limit, "limit", 10, "print at most `N` parses (0: all)")
	flags.StringVar(&l.nth, "nth", "", "print only parse number `K`, from 0")
	flags.IntVar(&l.sample, "sample", 0, "print `N` parses, each drawn uniformly at random")
	l.seed = addSeedFlag(cmd, "--sample")
	flags.BoolVar(&l.prefixes, "prefixes", false, "print the parses of every prefix too, each with its rest")
	flags.BoolVar(&l.forest, "forest", false, "draw all parses as one shared forest, in DOT")
	cmd.MarkFlagsMutuallyExclusive("limit", "nth", "sample", "forest")
	flags.BoolVar(&l.best, "best", false, "list the parses from the cheapest, or likeliest, on")
	flags.BoolVar(&l.weighted, "weighted", false, "with --sample, draw each parse in proportion to its probability")
	cmd.MarkFlagsMutuallyExclusive("prefixes", "forest")
	cmd.MarkFlagsMutuallyExclusive("best", "forest")
	flags.StringVar(&l.derivation, "derivation", "", "print the steps of each parse, in an `ORDER`: leftmost or rightmost")
	cmd.MarkFlagsMutuallyExclusive("derivation", "forest")
	flags.BoolVar(&l.withOrigin, "origin", false, "with --format json, give each parse the number, file and line of its input")
	completeWith(cmd, "format", formats...)
	completeWith(cmd, "derivation", "leftmost", "rightmost")
	return newBatch(cmd, func(b *batch, g *grammar.Grammar) (func(*task) error, error) {
		l.batch, l.Parser = b, query.NewParser(g, l.prefixes)
		return func(t *task) error {
			return t.attempt(func(text string) error { return l.parse(t, text) })
		}, l.checkFlags()
	})
}

func (l *lister) checkFlags() error {
	changed := l.cmd.Flags().Changed
	if changed("nth") {
		l.index, _ = new(big.Int).SetString(l.nth, 10)
	}
	switch {
	case !slices.Contains(formats, l.format):
		return fmt.Errorf("--format is tree, sexp, json, dot, svg, penn, latex or antlr, not %q", l.format)
	case l.limit < 0 || changed("sample") && l.sample <= 0 || changed("nth") && (l.index == nil || l.index.Sign() < 0):
		return errors.New("--limit and --nth take a number from 0, and --sample one from 1")
	case l.weighted && l.sample == 0, l.best && l.sample > 0:
		return errors.New("to draw parses by their probability, give --sample N --weighted; to list them by it, --best")
	case l.forest && changed("format") && l.format != "dot":
		return errors.New("--forest is drawn only as dot")
	case changed("derivation") && l.derivation != "leftmost" && l.derivation != "rightmost":
		return fmt.Errorf("--derivation is leftmost or rightmost, not %q", l.derivation)
	case changed("derivation") && l.format != "tree" && l.format != "json":
		return errors.New("--derivation is printed as text, or with --format json")
	case l.withOrigin && l.format != "json":
		return errors.New("--origin needs --format json")
	case l.format == "svg" && l.several:
		return errors.New("--format svg draws one input")
	}
	return nil
}

func (l *lister) parse(t *task, text string) error {
	switch {
	case l.forest:
		nodes, err := l.Shared(text, t.opts...)
		if err == nil {
			draw.ForestDOT(t.out, nodes, text)
		}
		return err
	case l.best || l.weighted:
		return l.parseByCost(t, text)
	case l.index != nil || l.sample > 0:
		forest, err := l.Forest(text, t.opts...)
		if err == nil {
			_, err = l.print(t, l.picks(forest))
		}
		return err
	}
	printed, err := l.print(t, take(l.List(text, t.opts...), l.limit))
	if err == nil && !t.quiet && (printed == l.limit || l.MayCycle()) {
		l.summarise(t, text, printed)
	}
	return err
}

// take yields the first limit of all, or every one if limit is 0.
func take[K, V any](all iter.Seq2[K, V], limit int) iter.Seq2[K, V] {
	return func(yield func(K, V) bool) {
		left := limit
		for k, v := range all {
			left--
			if !yield(k, v) || left == 0 {
				return
			}
		}
	}
}

func (l *lister) picks(forest *nd.Forest[query.Parse]) iter.Seq2[query.Parse, error] {
	return func(yield func(query.Parse, error) bool) {
		if l.index != nil {
			yield(forest.Nth(l.index))
		}
		r := rand.New(rand.NewPCG(l.seed(), 0))
		for range l.sample {
			if !yield(forest.Sample(r)) {
				return
			}
		}
	}
}

// summarise says what was left out, if that can be counted in passing.
func (l *lister) summarise(t *task, text string, printed int) {
	about := ""
	if l.several {
		about = t.name() + ": "
	}
	t.out.Flush()
	limits := []nd.RunOption{nd.MaxSteps(50_000_000 + 100*len(text)), nd.MaxMemory(400 << 20)}
	n, err := l.Count(text, slices.Concat(limits, t.opts)...)
	switch _, limited := errors.AsType[*nd.LimitError](err); {
	case limited:
		t.remark("%smore parses may have been left out; the input is too large to count them in passing", about)
	case err != nil:
	case n == nil:
		t.remark("%sinfinitely many parses were left out; the list has those in which no rule derives itself", about)
	case n.BitLen() > maxShownBits:
		t.remark("%sall but %d of about 10^%.0f parses left out; see --limit, --nth and --sample", about, printed, float64(n.BitLen())*math.Log10(2))
	case n.Cmp(big.NewInt(int64(printed))) > 0:
		t.remark("%s%v of %v parses left out; see --limit, --nth and --sample", about, new(big.Int).Sub(n, big.NewInt(int64(printed))), n)
	}
}

// maxShownBits is the size of a count that fills a line.
const maxShownBits = 256

func (l *lister) print(t *task, parses iter.Seq2[query.Parse, error]) (printed int, err error) {
	var pictured []grammar.Tree
	for p, err := range parses {
		if err != nil {
			return printed, err
		}
		switch {
		case l.derivation != "":
			if err := l.printDerivation(t, p, printed); err != nil {
				return printed, err
			}
		case l.format == "svg":
			pictured = append(pictured, p.Tree)
		default:
			l.printOne(t, p, printed)
		}
		if len(pictured) > draw.MaxPicture {
			return printed, draw.SVG(t.out, pictured) // which refuses so many
		}
		printed++
	}
	if pictured != nil {
		err = draw.SVG(t.out, pictured)
	}
	return printed, err
}

// printOne prints a parse in any format but svg, which has all in one picture.
func (l *lister) printOne(t *task, p query.Parse, printed int) {
	switch l.format {
	case "tree":
		l.heading(t, printed)
		l.screen.Tree(t.out, p.Tree)
		l.footing(t, p)
	case "sexp":
		p.Tree.WriteTo(t.out)
		if l.prefixes {
			t.out.WriteString(" " + strconv.Quote(p.Rest))
		}
		t.out.WriteByte('\n')
	case "json":
		draw.JSON(t.out, p.Tree, l.members(t, p))
	case "penn":
		draw.Penn(t.out, p.Tree)
	case "latex":
		draw.LaTeX(t.out, p.Tree)
	case "antlr":
		draw.ANTLR(t.out, p.Tree)
	case "dot":
		draw.DOT(t.out, p.Tree)
	}
}

func (l *lister) printDerivation(t *task, p query.Parse, printed int) error {
	d, err := draw.Derive(p.Tree, l.derivation == "rightmost")
	switch {
	case err != nil:
	case l.format == "json":
		d.JSON(t.out, l.members(t, p))
	default:
		l.heading(t, printed)
		l.screen.Derivation(t.out, d)
		l.footing(t, p)
	}
	return err
}

// members returns what JSON says of a parse besides its tree, each after a comma.
func (l *lister) members(t *task, p query.Parse) (more string) {
	if l.prefixes {
		more += `,"rest":` + draw.JSONString(p.Rest)
	}
	if l.best || l.weighted {
		more += `,"cost":` + query.FormatCost(p.Cost)
	}
	if l.withOrigin {
		more += t.origin()
	}
	return more
}

// footing is what members are to JSON.
func (l *lister) footing(t *task, p query.Parse) {
	if l.prefixes {
		fmt.Fprintln(t.out, "rest:", strconv.Quote(p.Rest))
	}
	if l.best || l.weighted {
		fmt.Fprintln(t.out, "cost:", query.FormatCost(p.Cost))
	}
}

// heading sets a tree apart from the one before it.
func (l *lister) heading(t *task, printed int) {
	if printed > 0 {
		t.out.WriteByte('\n')
	} else if l.several {
		fmt.Fprintln(t.out, l.screen.Strong(draw.Safe("== "+t.name())))
	}
}
