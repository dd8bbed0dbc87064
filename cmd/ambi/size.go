package main

import (
	"errors"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// An amount is the value of a flag for a limit, which may have a suffix as in 2G.
type amount struct {
	n    int
	kilo int64 // 1024 for bytes, and otherwise 1000
}

// addAmountFlag gives cmd a flag whose value is 0 unless it is set.
func addAmountFlag(cmd *cobra.Command, name string, ofBytes bool, usage string) *amount {
	a := &amount{kilo: 1000}
	if ofBytes {
		a.kilo = 1024
	}
	cmd.Flags().Var(a, name, usage)
	aboveZero(cmd, name)
	return a
}

// amountOf returns the value of such a flag, or 0 if cmd has none.
func amountOf(cmd *cobra.Command, name string) int {
	if f := cmd.Flags().Lookup(name); f != nil {
		return f.Value.(*amount).n
	}
	return 0
}

func (a *amount) String() string { return strconv.Itoa(a.n) }

func (a *amount) Type() string { return "amount" }

// Set takes an integer as Go writes it, or a decimal number and a suffix. Of
// bytes, K and KiB are 1024 and KB is 1000, as for GNU's tools.
func (a *amount) Set(text string) error {
	value, kilo, power := new(big.Rat), a.kilo, 0
	if whole, ok := new(big.Int).SetString(text, 0); ok && whole.Sign() >= 0 {
		value.SetInt(whole)
	} else {
		parts := regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([KMGT])(I?))?(B?)$`).FindStringSubmatch(strings.ToUpper(text))
		if parts == nil || a.kilo == 1000 && parts[3]+parts[4] != "" {
			return errors.New("write a number, which may end in K, M, G or T")
		}
		value.SetString(parts[1])
		if parts[2] != "" {
			power = 1 + strings.Index("KMGT", parts[2])
		}
		if parts[3] == "" && parts[4] == "B" {
			kilo = 1000
		}
	}
	for range power {
		value.Mul(value, big.NewRat(kilo, 1))
	}
	a.n = math.MaxInt
	if n := new(big.Int).Quo(value.Num(), value.Denom()); n.Cmp(big.NewInt(math.MaxInt)) < 0 {
		a.n = int(n.Int64())
	}
	return nil
}
