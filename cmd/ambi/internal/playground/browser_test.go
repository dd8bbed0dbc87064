package playground

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"testing"
	"time"
)

// A browser is headless Chromium, driven through its DevTools protocol on a
// pair of pipes. So little of that is needed that it is not worth a dependency.
type browser struct {
	t       *testing.T
	to      *os.File
	pipe    *os.File
	from    *bufio.Reader
	id      int
	session string
}

func newBrowser(t *testing.T) *browser {
	path, err := exec.LookPath("chromium")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("there is no chromium to test the page in")
	}
	profile, err := os.MkdirTemp("", "chromium")
	if err != nil {
		t.Fatal(err)
	}
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		"--remote-debugging-pipe", "--window-size=1280,860", "--user-data-dir=" + profile}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // or it will not start
	}
	commands, to, _ := os.Pipe()
	from, replies, _ := os.Pipe()
	cmd := exec.Command(path, args...)
	cmd.ExtraFiles = []*os.File{commands, replies}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	commands.Close()
	replies.Close()
	t.Cleanup(func() {
		to.Close() // which makes it quit
		defer time.AfterFunc(20*time.Second, func() { cmd.Process.Kill() }).Stop()
		cmd.Wait()
		from.Close()
		os.RemoveAll(profile)
	})
	b := &browser{t: t, to: to, pipe: from, from: bufio.NewReader(from)}
	target := b.call("Target.createTarget", "url", "about:blank")["targetId"]
	b.session = fmt.Sprint(b.call("Target.attachToTarget", "targetId", target, "flatten", true)["sessionId"])
	return b
}

// call sends a command, whose parameters are names and values in turn.
func (b *browser) call(method string, params ...any) map[string]any {
	b.t.Helper()
	b.id++
	named := map[string]any{}
	for i := 0; i < len(params); i += 2 {
		named[fmt.Sprint(params[i])] = params[i+1]
	}
	command := map[string]any{"id": b.id, "method": method, "params": named}
	if b.session != "" {
		command["sessionId"] = b.session
	}
	data, _ := json.Marshal(command)
	b.to.Write(append(data, 0))
	b.pipe.SetReadDeadline(time.Now().Add(2 * time.Minute))
	for {
		data, err := b.from.ReadBytes(0)
		if err != nil {
			b.t.Fatalf("%s: %v", method, err)
		}
		var reply struct {
			ID            int
			Result, Error map[string]any
		}
		json.Unmarshal(data[:len(data)-1], &reply)
		if reply.Error != nil {
			b.t.Fatalf("%s: %v", method, reply.Error)
		} else if reply.ID == b.id {
			return reply.Result
		}
	}
}

func (b *browser) eval(expression string) string {
	b.t.Helper()
	result, _ := b.call("Runtime.evaluate", "expression", "{const $ = (s) => document.querySelector(s); String("+expression+")}")["result"].(map[string]any)
	return fmt.Sprint(result["value"])
}

// expect waits for an expression to have a value.
func (b *browser) expect(expression, want string) {
	b.t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if got := b.eval(expression); got == want {
			return
		} else if time.Now().After(deadline) {
			b.t.Fatalf("%s is %q, want %q", expression, got, want)
		}
	}
}

func (b *browser) press(key string, code int) {
	text := map[string]string{"Enter": "\r"}[key]
	b.call("Input.dispatchKeyEvent", "type", "keyDown", "key", key, "windowsVirtualKeyCode", code, "text", text)
	b.call("Input.dispatchKeyEvent", "type", "keyUp", "key", key, "windowsVirtualKeyCode", code)
}

// tabTo presses Tab until an element has the focus.
func (b *browser) tabTo(id string) {
	b.t.Helper()
	for range 40 {
		if b.eval("document.activeElement.id") == id {
			return
		}
		b.press("Tab", 9)
	}
	b.t.Fatalf("Tab does not reach %s", id)
}

// fill types text in place of what a field has.
func (b *browser) fill(id, text string) {
	b.tabTo(id)
	b.eval("document.activeElement.select()")
	b.call("Input.insertText", "text", text)
}
