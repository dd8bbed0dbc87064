package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/ambi/ambi/cmd/ambi/internal/draw"
)

// A screen is standard output and standard error. Where the second is a
// terminal, it shows a line of progress whenever nothing has been printed for
// a while.
type screen struct {
	draw.Palette
	width int

	cmd    *cobra.Command
	colour string

	lock     sync.Mutex
	out      *bufio.Writer
	activity string
	busy     bool      // a line of progress is showing
	quiet    time.Time // since when nothing has been printed
	stop     chan struct{}
}

func addScreenFlags(cmd *cobra.Command) *screen {
	s := &screen{cmd: cmd}
	cmd.Flags().StringVar(&s.colour, "color", "auto", "`WHEN` to use colour: auto, always or never")
	completeWith(cmd, "color", "auto", "always", "never")
	return s
}

// terminalWidth returns 0 unless w is a terminal.
func terminalWidth(w io.Writer) int {
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
		return 80
	}
	return 0
}

func (s *screen) open() error {
	s.width = terminalWidth(s.cmd.OutOrStdout())
	capable := os.Getenv("TERM") != "dumb"
	switch s.colour {
	case "auto":
		s.On = s.width > 0 && capable && os.Getenv("NO_COLOR") == ""
	case "always", "never":
		s.On = s.colour == "always"
	default:
		return fmt.Errorf("--color is auto, always or never, not %q", s.colour)
	}
	if s.width == 0 {
		s.width = 120
	}
	s.out, s.quiet, s.stop = bufio.NewWriter(s.cmd.OutOrStdout()), time.Now(), make(chan struct{})
	go s.tick(capable && terminalWidth(s.cmd.ErrOrStderr()) > 0)
	return nil
}

// tick keeps results from waiting in the buffer, and draws the progress.
func (s *screen) tick(progress bool) {
	began, ticker := time.Now(), time.NewTicker(100*time.Millisecond)
	defer ticker.Stop()
	for frame := 0; ; frame++ {
		select {
		case <-s.stop:
			return
		case <-ticker.C:
		}
		s.lock.Lock()
		s.out.Flush()
		if progress && s.activity != "" && time.Since(s.quiet) > 500*time.Millisecond {
			fmt.Fprintf(s.cmd.ErrOrStderr(), "\r\x1b[K%c %s, %.0f s (Ctrl-C stops)", `|/-\`[frame%4], s.activity, time.Since(began).Seconds())
			s.busy = true
		}
		s.lock.Unlock()
	}
}

// doing says what the line of progress is to show. For "" it shows nothing.
func (s *screen) doing(activity string) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.activity = activity
	if activity == "" {
		s.clear()
	}
}

func (s *screen) clear() {
	if s.busy {
		io.WriteString(s.cmd.ErrOrStderr(), "\r\x1b[K")
	}
	s.busy, s.quiet = false, time.Now()
}

// Write prints results.
func (s *screen) Write(text []byte) (int, error) { return len(text), s.write(text, false) }

func (s *screen) write(text []byte, message bool) error {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.clear()
	if !message {
		_, err := s.out.Write(text)
		return err
	}
	err := s.out.Flush()
	s.cmd.ErrOrStderr().Write(text)
	return err
}

func (s *screen) flush() error { return s.write(nil, true) }

func (s *screen) close() {
	close(s.stop)
	s.doing("")
	s.flush()
}
