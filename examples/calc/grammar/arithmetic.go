package grammar

import "math"

func add(a, b float64) float64      { return a + b }
func subtract(a, b float64) float64 { return a - b }
func multiply(a, b float64) float64 { return a * b }
func divide(a, b float64) float64   { return a / b }
func power(a, b float64) float64    { return math.Pow(a, b) }
func negate(a float64) float64      { return -a }
