package nd

import (
	"errors"
	"strconv"

	"github.com/ambi/ambi/internal/text/decimal"
)

var errRange = errors.New("number out of range")

func fitsInt(text string) error {
	if _, err := strconv.Atoi(text); err != nil {
		return errRange
	}
	return nil
}

func fitsFloat(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err != nil {
		return errRange
	}
	return nil
}

// These cannot fail on what the guards have passed.

func takeInt(b *builder) int {
	n, _ := strconv.Atoi(b.PopText())
	return n
}

func takeFloat(b *builder) float64 { return decimal.Float(b.PopText()) }
