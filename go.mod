module github.com/ambi/ambi

go 1.26.0

require (
	github.com/leanovate/gopter v0.2.11
	golang.org/x/text v0.44.0
)
