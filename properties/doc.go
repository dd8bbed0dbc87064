// Package properties tests parsers with gopter. It generates inputs from the
// grammar itself, and shrinks a failure without leaving the language.
//
//	properties.Check(t, properties.Unambiguous(p))
//	properties.Check(t, properties.RoundTrips(p, print))
//
// Each property is a [gopter.Prop], and may go into a [gopter.Properties]
// instead. Wherever there are samples, they are those of [explore.New]. For a
// parser of package det, pass p.ND().
//
// The package's own tests check the laws of ambi's combinators, and every engine
// against plain reference implementations. Their flag -scale multiplies the
// number of cases.
package properties
