package nd_test

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/ambi/ambi/internal/testsize"
	"github.com/ambi/ambi/nd"
)

// Each case runs in a process of its own, since to run out of memory is fatal.
func TestDefaultLimitsHoldInFourGigabytes(t *testing.T) {
	testsize.OnlyFull(t, "it takes seconds and gigabytes")
	if raceDetector {
		t.Skip("the race detector needs more address space")
	}
	const variable = "AMBI_CAPPED"
	for limit, run := range map[string]func() error{
		"MaxDepth":  func() error { return errorOf(depth.First(strings.Repeat("(", 20_000_000))) },
		"MaxInput":  func() error { return errorOf(nd.Many(nd.Item(struct{}{})).First(make([]struct{}, 1<<30+1))) },
		"MaxOutput": func() error { return errorOf(nd.Many(letterA).Parse(strings.Repeat("a", 100_000))) },
		"MaxMemory": func() error { return errorOf(nd.Many(letterA).First(strings.Repeat("a", 600_000_000))) },
		"MaxSteps":  func() error { return errorOf(catalan.Forest(strings.Repeat("a", 3000))) },
	} {
		t.Run(limit, func(t *testing.T) {
			if os.Getenv(variable) == "" {
				t.Parallel()
				child := exec.Command(os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
				child.Env = append(os.Environ(), variable+"=1")
				if out, err := child.CombinedOutput(); err != nil || !strings.Contains(string(out), "PASS: "+t.Name()) {
					t.Errorf("%v\n%.1000s", err, out)
				}
				return
			}
			if err := syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: 4 << 30, Max: 4 << 30}); err != nil {
				t.Fatal(err)
			}
			if err := run(); limitOf(err) != limit {
				t.Errorf("got %v", err)
			}
		})
	}
}
