package playground

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"testing"
	"time"
)

var patience = flag.Duration("patience", time.Minute, "how long to wait for the page to show something")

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
	b.call("Runtime.enable")
	b.call("Emulation.setFocusEmulationEnabled", "enabled", true)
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
			ID                    int
			Method                string
			Params, Result, Error map[string]any
		}
		json.Unmarshal(data[:len(data)-1], &reply)
		if reply.Method == "Runtime.exceptionThrown" {
			b.t.Errorf("the page threw %v", reply.Params)
		}
		// An expression has no value while one page gives way to another, and expect asks again.
		if reply.Error != nil && method != "Runtime.evaluate" {
			b.t.Fatalf("%s: %v", method, reply.Error)
		} else if reply.ID == b.id {
			return reply.Result
		}
	}
}

func (b *browser) eval(expression string) string {
	b.t.Helper()
	result, _ := b.call("Runtime.evaluate", "expression", "{const $ = (s) => document.querySelector(s), $$ = (s) => [...document.querySelectorAll(s)]; String(("+expression+"))}")["result"].(map[string]any)
	return fmt.Sprint(result["value"])
}

// expect waits for an expression to have a value.
func (b *browser) expect(expression, want string) {
	b.t.Helper()
	for deadline := time.Now().Add(*patience); ; time.Sleep(20 * time.Millisecond) {
		if got := b.eval(expression); got == want {
			return
		} else if time.Now().After(deadline) {
			b.t.Fatalf("%s is %q, want %q", expression, got, want)
		}
	}
}

var keyCodes = map[string]int{"Tab": 9, "Enter": 13, "Escape": 27, " ": 32, "End": 35, "Home": 36, "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}

// The modifiers of an event.
const (
	ctrl  = 2
	shift = 8
)

func (b *browser) press(keys ...string) {
	for _, key := range keys {
		b.pressWith(0, key)
	}
}

func (b *browser) pressWith(modifiers int, key string) {
	text := map[string]string{"Enter": "\r"}[key]
	if len(key) == 1 && modifiers == 0 {
		text = key
	}
	b.call("Input.dispatchKeyEvent", "type", "keyDown", "key", key, "windowsVirtualKeyCode", keyCodes[key], "text", text, "modifiers", modifiers)
	b.call("Input.dispatchKeyEvent", "type", "keyUp", "key", key, "windowsVirtualKeyCode", keyCodes[key])
}

// middleOf waits for the element that an expression gives, and returns where it is in the window.
func (b *browser) middleOf(element string) (x, y float64) {
	b.t.Helper()
	b.expect("Boolean("+element+")", "true")
	fmt.Sscan(b.eval(`((r) => [r.x + r.width / 2, r.y + r.height / 2].join(" "))((`+element+`).getBoundingClientRect())`), &x, &y)
	return x, y
}

// mouse sends an event of the left button, which is Pressed, Moved while it is down, or Released.
func (b *browser) mouse(event string, x, y float64) {
	b.call("Input.dispatchMouseEvent", "type", "mouse"+event, "x", x, "y", y, "button", "left", "clickCount", 1)
}

func (b *browser) hover(element string) {
	b.t.Helper()
	x, y := b.middleOf(element)
	b.call("Input.dispatchMouseEvent", "type", "mouseMoved", "x", x, "y", y)
}

func (b *browser) click(element string) {
	b.t.Helper()
	x, y := b.middleOf(element)
	b.mouse("Pressed", x, y)
	b.mouse("Released", x, y)
}

// activate presses Enter on a button, without the tabs that lead to it.
func (b *browser) activate(selector string) {
	b.t.Helper()
	b.expect("$('"+selector+"').focus(), document.activeElement == $('"+selector+"')", "true")
	b.press("Enter")
}

// tabTo presses Tab until an element has the focus.
func (b *browser) tabTo(id string) {
	b.t.Helper()
	for range 100 {
		if b.eval("document.activeElement.id") == id {
			return
		}
		b.press("Tab")
	}
	b.t.Fatalf("Tab does not reach %s", id)
}

// fill types text in place of what a field has.
func (b *browser) fill(id, text string) {
	b.t.Helper()
	b.expect(`$("#`+id+`").focus(), document.activeElement.select(), document.activeElement.id`, id)
	b.call("Input.insertText", "text", text)
}
