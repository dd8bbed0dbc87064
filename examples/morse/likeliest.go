package main

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// printLikeliest prints readings from the likeliest on, taking each word to be drawn by its frequency.
func printLikeliest(out io.Writer, message, countFile string, limit int) (err error) {
	s := spellingOf(message)
	s.costs, err = readCosts(countFile)
	if err != nil {
		return err
	}
	forest, err := s.words(slices.Sorted(maps.Keys(s.costs))).WeightedForest(message)
	if err != nil {
		return err
	}
	total, err := forest.Total()
	if err != nil {
		return err
	}
	for reading, err := range forest.Cheapest() {
		if err == nil {
			_, err = fmt.Fprintf(out, "%6.2f%%  %s\n", 100*math.Exp(total-reading.Cost), reading.Value)
		}
		limit--
		if err != nil || limit == 0 {
			return err
		}
	}
	return nil
}

// readCosts reads lines of a word and a count, in either order. A word costs -ln of its share.
// The first line may be a heading.
func readCosts(file string) (map[string]float64, error) {
	text, err := readCapitals(file)
	if err != nil {
		return nil, err
	}
	costs, sum := map[string]float64{}, 0.0
	for i, line := range strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		fields := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;"`, r) })
		word, count, ok := wordAndCount(fields)
		switch {
		case !ok && i > 0 && len(fields) > 0:
			return nil, fmt.Errorf("%s: %.40q is not a word and its count", file, line)
		case ok && count > 0 && !cannotSpell(word):
			costs[word] += count
			sum += count
		}
	}
	if len(costs) == 0 {
		return nil, fmt.Errorf("%s has no line with a word of the letters A to Z and its count", file)
	}
	for word, count := range costs {
		costs[word] = math.Log(sum / count)
	}
	return costs, nil
}

func wordAndCount(fields []string) (word string, count float64, ok bool) {
	for i := 0; i < 2 && len(fields) == 2; i++ {
		number := fields[1-i]
		count, err := strconv.ParseFloat(number, 64)
		if err == nil && count >= 0 && !unicode.IsLetter(rune(strings.TrimLeft(number, "+")[0])) { // as NAN and INF are
			return fields[i], count, true
		}
	}
	return "", 0, false
}
