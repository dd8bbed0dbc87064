package cli

import (
	"errors"
	"flag"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func quietFlags() *flag.FlagSet {
	flags := Flags("test")
	flags.SetOutput(io.Discard)
	return flags
}

func TestFlagsComeAnywhere(t *testing.T) {
	for _, c := range []struct {
		args, rest string
		number     int
		just       bool
	}{
		{"a -n 3 b", "a b", 3, false},
		{"--n=-3 -just a", "a", -3, true},
		{"-n -3 -1 -.- -", "-1 -.- -", -3, false},
		{"--", "--", 0, false},
		{"-- --", "--", 0, false},
	} {
		flags := quietFlags()
		number, just := flags.Int("n", 0, ""), flags.Bool("just", false, "")
		rest, err := Parse(flags, strings.Fields(c.args))
		if err != nil || !slices.Equal(rest, strings.Fields(c.rest)) || *number != c.number || *just != c.just {
			t.Errorf("%s: got %q, n=%d, just=%v, %v", c.args, rest, *number, *just, err)
		}
	}
}

func TestBadFlagsAreBadUsage(t *testing.T) {
	for _, args := range []string{"-unknown", "-n", "-n x"} {
		flags := quietFlags()
		flags.Int("n", 0, "")
		if _, err := Parse(flags, strings.Fields(args)); !errors.Is(err, errUsage) {
			t.Errorf("%s: got %v", args, err)
		}
	}
	if _, err := Parse(quietFlags(), []string{"--help"}); !errors.Is(err, flag.ErrHelp) {
		t.Errorf("--help: got %v", err)
	}
}

func TestInputIsDecodedAndTrimmed(t *testing.T) {
	for _, stdin := range []string{"é", "é \r\n", "\ufeffé\n", "\xff\xfe\xe9\x00\n\x00", "\xe9\n"} {
		if got, err := Input(quietFlags(), nil, strings.NewReader(stdin)); got != "é" || err != nil {
			t.Errorf("%q: got %q, %v", stdin, got, err)
		}
	}
	broken := errors.New("broken")
	if _, err := Input(quietFlags(), nil, iotest.ErrReader(broken)); err != broken {
		t.Errorf("got %v, want the reader's error", err)
	}
}
