//go:build race

package nd_test

const raceDetector = true
