package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"flowtopo/param"
	"flowtopo/signal"
)

// The test binary is its own external command: "act", then one of these and its argument.
var acts = map[string]func(argument string){
	"copy":  func(string) { _, _ = io.Copy(os.Stdout, os.Stdin) },
	"print": func(text string) { fmt.Fprint(os.Stdout, text); fmt.Fprint(os.Stderr, "a remark\n") },
	"crash": func(text string) {
		fmt.Fprint(os.Stdout, "1,oops\n")
		fmt.Fprint(os.Stderr, strings.Repeat("chatter\n", 1e5), text)
		os.Exit(3)
	},
	"hang": func(string) { fmt.Fprint(os.Stderr, "thinking"); time.Sleep(time.Hour) },
	"flood": func(text string) {
		for block := strings.Repeat(text, 4096); ; {
			fmt.Fprint(os.Stdout, block)
		}
	},
	"report": func(argument string) {
		fmt.Fprint(os.Stderr, argument)
		for _, name := range []string{"PROTOCOL", "TASK", "RATE", "PARAMS", "FILES"} {
			fmt.Fprint(os.Stderr, "|", os.Getenv("FLOWTOPO_"+name))
		}
		fmt.Fprint(os.Stdout, "1\n0\n")
	},
	"getenv": func(name string) { fmt.Fprint(os.Stdout, os.Getenv(name), "\n0\n") },
	"spawn": func(fifo string) {
		pipe, _ := os.OpenFile(fifo, os.O_WRONLY, 0)
		child := exec.Command(os.Args[0], "act", "hang", "")
		child.Stderr = pipe
		_ = child.Run()
	},
}

func TestMain(m *testing.M) {
	if len(os.Args) == 4 && os.Args[1] == "act" {
		acts[os.Args[2]](os.Args[3])
		return
	}
	m.Run()
}

func acting(act, argument string) *Method {
	m := New()
	m.Command = []string{os.Args[0], "act", act, argument}
	return m
}

func twoSamples() signal.Signal { return signal.New(2, "x", "y") }

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one with %q", err, part)
		}
	}
}

// The signal is far larger than a pipe, so writing and reading must overlap.
func TestValuesSurviveTheRoundTrip(t *testing.T) {
	x := signal.New(20000, "a, \"b\"\nc", "2")
	for i := range x.Values {
		x.Values[i] = math.Sin(float64(i)) * math.Pow(10, float64(i%600-300))
	}
	got, err := acting("copy", "").Denoise(t.Context(), x)
	if err != nil || !slices.Equal(got.Signal.Values, x.Values) || len(got.Notes.Warnings) > 0 {
		t.Errorf("the values changed; error %v, warnings %q", err, got.Notes.Warnings)
	}
}

func TestCommandGetsArgumentsAndParametersAsData(t *testing.T) {
	m := acting("report", "$HOME; *")
	err := m.Params().Apply(
		param.Setting{Name: "params", Value: `{"w": "$(id)", "a": [1, 2.0]}`}, param.Setting{Name: "files", Value: `["f"]`})
	if err != nil {
		t.Fatal(err)
	}
	x := twoSamples()
	x.Rate = 12.5
	got, err := m.Returns(t.Context(), x)
	const want = `$HOME; *|1|recurrence|12.5|{"a":[1,2.0],"w":"$(id)"}|["f"]`
	if err != nil || !slices.Equal(got.Lags, []int{1, 0}) || !strings.HasSuffix(got.Notes.Warnings[0], want) {
		t.Errorf("got %+v, %v; want a warning that ends in %s", got, err, want)
	}
}

func TestCommandGetsItsJobsSeedAndThreads(t *testing.T) {
	t.Setenv("OMP_NUM_THREADS", "")
	read := func(name string, seed uint64, repeat int) float64 {
		m := acting("getenv", name)
		m.SetJob(seed, repeat, 3)
		got, err := m.Denoise(t.Context(), signal.New(2, "x"))
		if err != nil {
			t.Fatal(err)
		}
		return got.Signal.Values[0]
	}
	for name, want := range map[string]float64{"FLOWTOPO_SEED": 7, "FLOWTOPO_THREADS": 3, "OMP_NUM_THREADS": 3} {
		if got := read(name, 7, 0); got != want {
			t.Errorf("%s is %g, want %g", name, got, want)
		}
	}
	a, b := read("FLOWTOPO_SEED", math.MaxUint64, 1), read("FLOWTOPO_SEED", math.MaxUint64, 2)
	if a == b || max(a, b) >= 1<<31 {
		t.Errorf("two repeats have the seeds %g and %g", a, b)
	}
	t.Setenv("OMP_NUM_THREADS", "5")
	if got := read("OMP_NUM_THREADS", 7, 0); got != 5 {
		t.Errorf("the user's OMP_NUM_THREADS became %g", got)
	}
}

func TestAcceptsCSVAsLanguagesWriteIt(t *testing.T) {
	for _, answer := range []string{
		"1,2\n3,4", "x,y\r\r\n1,2\r\r\n3,4\r\r\n", "\"V1\",\"V2\"\n1,2\n3,4\n\n", "\ufeffx,y\n1.0, 2e0\n\"3\", \"4\"\n",
		"# x,y\n1,2\n3,4\n", "\xff\xfe1\x00,\x002\x00\n\x003\x00,\x004\x00",
	} {
		x := twoSamples()
		if err := readSignal(strings.NewReader(answer), x); err != nil || !slices.Equal(x.Values, []float64{1, 2, 3, 4}) {
			t.Errorf("%q: got %v, %v", answer, x.Values, err)
		}
	}
	lags := make([]int, 4)
	err := readLags(strings.NewReader("lag\n2.0\n\"\"\n1\n0\n"), lags)
	if err != nil || !slices.Equal(lags, []int{2, 0, 1, 0}) {
		t.Errorf("got lags %v, %v", lags, err)
	}
}

func TestWrongAnswersFailWithTheStandardError(t *testing.T) {
	for answer, want := range map[string]string{
		"":                  "has 0 rows",
		"x,y\n1,2\n":        "has 1 rows, not one for each of the 2 samples",
		"1,2\n3,4\n5,6\n":   "line 3 of its output: there are more rows",
		",x,y\n0,1,2\n":     "has 3 columns, not 2 (x,y)",
		"1,2\n3,nan\n":      `line 2 of its output: column 2: "nan" is not a finite number`,
		"NA,NA\n1,2\n3,4\n": `"NA" is not a finite number`,
		"1,2\n1e999,4\n":    `"1e999" is not a finite number`,
		"y,x\n1,2\n3,4\n":   "keep the channels in their order",
		"1,\"2\n":           "stray quotation mark",
	} {
		_, err := acting("print", answer).Denoise(t.Context(), twoSamples())
		wantError(t, err, want, "\n    a remark")
	}
	for _, lag := range []string{"-1", "2.5", "NaN", "1e30"} {
		_, err := acting("print", "1\n"+lag).Returns(t.Context(), twoSamples())
		wantError(t, err, fmt.Sprintf("line 2 of its output: %q is not a lag", lag))
	}
}

func TestCrashShowsTheEndOfTheStandardError(t *testing.T) {
	_, err := acting("crash", "Value\x1bError").Denoise(t.Context(), signal.New(1e5, "x", "y"))
	wantError(t, err, "exit status 3", "chatter\n    ValueError")
	if len(err.Error()) > 2*tailBytes {
		t.Errorf("the message has %d bytes", len(err.Error()))
	}
}

func TestHangIsKilled(t *testing.T) {
	m := acting("hang", "")
	m.Timeout = 1
	_, err := m.Denoise(t.Context(), signal.New(1e5, "x", "y"))
	wantError(t, err, "timed out after 1s", "thinking")
}

func TestEndlessOutputIsCutShort(t *testing.T) {
	for text, want := range map[string]string{"1,2\n": "more rows", "1": "longer than"} {
		_, err := acting("flood", text).Denoise(t.Context(), twoSamples())
		wantError(t, err, want)
	}
}

// The command's child holds a named pipe open, so the end of the pipe shows that the child is gone.
func TestCancellingEndsTheCommandsChildren(t *testing.T) {
	fifo := t.TempDir() + "/fifo"
	if err := exec.Command("mkfifo", fifo).Run(); err != nil {
		t.Skip("no named pipes: ", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result := make(chan error)
	go func() {
		_, err := acting("spawn", fifo).Denoise(ctx, twoSamples())
		result <- err
	}()
	pipe, err := os.Open(fifo)
	if err != nil {
		t.Fatal(err)
	}
	defer pipe.Close()
	child := bufio.NewReader(pipe)
	if _, err := child.ReadByte(); err != nil {
		t.Fatal(err)
	}
	cancel()
	if err := <-result; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	_ = pipe.SetReadDeadline(time.Now().Add(time.Minute)) // without deadlines, the test's own time-out serves
	if _, err := io.ReadAll(child); err != nil {
		t.Errorf("the child lives on: %v", err)
	}
}

func TestCommandsThatCannotStart(t *testing.T) {
	for want, command := range map[string][]string{
		"needs a command": nil, "cannot start": {"flowtopo-no-such-program"}, "no shell splits": {"python3 filter.py"},
	} {
		_, err := (&Method{Command: command, Timeout: 60}).Denoise(t.Context(), twoSamples())
		wantError(t, err, want)
	}
}

func TestPythonExample(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip(err)
	}
	m := Method{Command: []string{"python3", "../../examples/median_filter.py"}, Data: []byte(`{"window":3}`), Timeout: 60}
	got, err := m.Denoise(t.Context(), signal.Signal{Channels: []string{"x"}, Values: []float64{1, 2, 90, 4, 5}})
	if want := []float64{1.5, 2, 4, 5, 4.5}; err != nil || !slices.Equal(got.Signal.Values, want) {
		t.Errorf("got %v, %v; want %v", got.Signal.Values, err, want)
	}
}

func FuzzReadSignal(f *testing.F) {
	f.Add("x,y\n1,2\n\"3\",4\n")
	f.Fuzz(func(t *testing.T, answer string) {
		x := twoSamples()
		x.Values[3] = math.NaN()
		if readSignal(strings.NewReader(answer), x) == nil && x.Check(2) != nil {
			t.Errorf("%q was accepted as %v", answer, x.Values)
		}
	})
}
