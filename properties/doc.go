// Package properties checks the laws of ambi's combinators with gopter, on
// generated parsers and inputs, and checks every engine against plain
// reference implementations. Run it with go test; the flag -scale multiplies
// the number of cases.
package properties
