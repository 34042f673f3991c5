package slurm

import (
	"os/exec"
	"strings"
	"testing"
)

// These test the parsing alone; make test-slurm runs the real commands.

func TestParseAnswer(t *testing.T) {
	for answer, want := range map[string]Job{
		"42\n":                          {ID: "42"},
		"42;north\n":                    {ID: "42", Cluster: "north"},
		"You have 10 hours left.\n42\n": {ID: "42"},
		"Submitted batch job 42\n":      {ID: "42"},
		"":                              {},
		"0\n":                           {},
		"queue is full\n":               {},
		"41\n42\n":                      {},
	} {
		if got, err := parseAnswer(answer); got != want || (err != nil) != (want == Job{}) {
			t.Errorf("%q gives %v, %v", answer, got, err)
		}
	}
}

func TestParseArrayLimit(t *testing.T) {
	for settings, want := range map[string]int{
		"MaxArraySize            = 1001\nSchedulerParameters     = (null)\n":                      1001,
		"MaxArraySize            = 100001\nSchedulerParameters     = defer,max_array_tasks=500\n": 500,
		"MaxArraySize            = 0\n": 0,
	} {
		if got, err := parseArrayLimit(settings); got != want || err != nil {
			t.Errorf("%q gives %d, %v", settings, got, err)
		}
	}
	if _, err := parseArrayLimit("MaxJobCount = 10000\n"); err == nil {
		t.Error("a missing MaxArraySize is no error")
	}
}

func TestCheckOptions(t *testing.T) {
	for args, allowed := range map[string]bool{
		"-A lab --account=lab --time 30 --wait-all-nodes=1 --qos=low -q low -w node1 --threads-per-core=1": true,
		"--array=1-3": false, "--arr 1": false, "-a1-3": false, "-p x -W": false, "--wait": false,
		"--test-only": false, "--wrap=ls": false, "-Q": false, "other.yaml": false,
	} {
		if err := CheckOptions(strings.Fields(args)); (err == nil) != allowed {
			t.Errorf("%s gives %v", args, err)
		}
	}
}

func TestQuote(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	words := []string{"", "a b", `it's "$HOME" $(x) \`, "`y`;\n*"}
	got, err := exec.Command("sh", "-c", "printf '%s|' "+Quote(words...)).Output()
	if err != nil || string(got) != strings.Join(words, "|")+"|" {
		t.Errorf("the shell read %q, %v", got, err)
	}
}
