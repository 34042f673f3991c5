package report

import (
	"bufio"
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"testing"
	"time"
)

// browser is a tab of a headless Chromium, driven by the DevTools protocol over two pipes.
type browser struct {
	commands *os.File
	replies  *bufio.Reader
	tab      string
	lastID   int
}

func startBrowser(t *testing.T) *browser {
	t.Helper()
	theirIn, commands, errIn := os.Pipe()
	replies, theirOut, errOut := os.Pipe()
	if err := cmp.Or(errIn, errOut, replies.SetReadDeadline(time.Now().Add(5*time.Minute))); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(cmp.Or(os.Getenv("CHROMIUM"), "chromium"), "--headless", "--remote-debugging-pipe", "--disable-gpu",
		"--no-first-run", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir="+t.TempDir())
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // it refuses to start as root otherwise
	}
	cmd.ExtraFiles = []*os.File{theirIn, theirOut}
	if err := cmd.Start(); err != nil {
		t.Fatalf("%v: install Chromium, or name it in CHROMIUM", err)
	}
	theirIn.Close()
	theirOut.Close()
	t.Cleanup(func() {
		commands.Close() // which ends the browser
		stuck := time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() })
		defer stuck.Stop()
		_ = cmd.Wait()
		replies.Close()
	})
	b := &browser{commands: commands, replies: bufio.NewReader(replies)}
	target := call[struct{ TargetID string }](t, b, "Target.createTarget", `{"url": "about:blank"}`).TargetID
	attach := `{"flatten": true, "targetId": ` + quoted(target) + `}`
	b.tab = call[struct{ SessionID string }](t, b, "Target.attachToTarget", attach).SessionID
	return b
}

func quoted(text string) string {
	encoded, _ := json.Marshal(text) // a string cannot fail
	return string(encoded)
}

// call sends a command with its parameters in JSON, and waits for the result.
func call[Result any](t *testing.T, b *browser, method, params string) Result {
	t.Helper()
	b.lastID++
	command, err := json.Marshal(struct {
		ID     int             `json:"id"`
		Tab    string          `json:"sessionId,omitempty"`
		Method string          `json:"method"`
		Params json.RawMessage `json:"params"`
	}{b.lastID, b.tab, method, json.RawMessage(params)})
	if err == nil {
		_, err = b.commands.Write(append(command, 0))
	}
	for {
		var message []byte
		var reply struct {
			ID     int
			Result Result
			Error  *struct{ Message string }
		}
		if err == nil {
			message, err = b.replies.ReadBytes(0)
		}
		if err == nil {
			err = json.Unmarshal(message[:len(message)-1], &reply)
		}
		if err != nil || reply.Error != nil {
			t.Fatalf("%s: %v %s", method, err, message)
		}
		if reply.ID == b.lastID {
			return reply.Result
		}
	}
}

// evaluate returns the value of a JavaScript expression in which all(selector) lists the page's elements.
func evaluate[Value any](t *testing.T, b *browser, expression string) Value {
	t.Helper()
	script := "{ const all = selector => [...document.querySelectorAll(selector)]; " + expression + " }"
	reply := call[struct {
		Result           struct{ Value Value }
		ExceptionDetails json.RawMessage
	}](t, b, "Runtime.evaluate", `{"returnByValue": true, "awaitPromise": true, "expression": `+quoted(script)+`}`)
	if reply.ExceptionDetails != nil {
		t.Fatalf("%s: %s", expression, reply.ExceptionDetails)
	}
	return reply.Result.Value
}
