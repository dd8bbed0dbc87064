module github.com/ambi/ambi/bench

go 1.26.0

replace github.com/ambi/ambi => ../

require (
	github.com/a-h/parse v0.0.42
	github.com/alecthomas/participle/v2 v2.1.4
	github.com/klauspost/compress v1.21.0
	github.com/ambi/ambi v0.0.0-00010101000000-000000000000
)

require golang.org/x/text v0.44.0 // indirect
