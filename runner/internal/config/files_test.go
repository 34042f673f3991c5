package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

// inLab reads a config that lies beside some recordings, in a folder whose own name looks like a pattern.
func inLab(t *testing.T, rest string) (Config, error) {
	dir, files := filepath.Join(t.TempDir(), "study [2]"), fstest.MapFS{}
	for name := range strings.FieldsSeq(`lab/s1/imu.csv lab/s1/beats.csv lab/s2/imu.csv lab/s2/day2/imu.csv lab/s3/notes
		lab/.trash/imu.csv lab/README flat/a.csv flat/a.beats.csv flat/b.csv.gz flat/c.csv flat/c.wav flat/._a.csv odd/[1].csv`) {
		files[name] = &fstest.MapFile{}
	}
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	text := "experiment: denoising\nmethods: [knn]\n" + rest
	configs, err := Load(Source{Path: filepath.Join(dir, "c.yaml"), Content: []byte(text)}, registries)
	if err != nil {
		return Config{}, err
	}
	return configs[0], nil
}

func TestAPatternIsADataSetForEachMatch(t *testing.T) {
	for fields, want := range map[string]string{
		"path: lab/*/imu.csv":                          "s1=lab/s1/imu.csv s2=lab/s2/imu.csv",
		"path: './lab/s[!2]/imu.csv'":                  "s1=./lab/s1/imu.csv",
		"path: 'lab/s?/imu.csv', label: left":          "left/s1=lab/s1/imu.csv left/s2=lab/s2/imu.csv",
		"path: lab/s2/**/imu.csv":                      "day2=lab/s2/day2/imu.csv imu=lab/s2/imu.csv",
		"path: lab/s1/**":                              "beats=lab/s1/beats.csv imu=lab/s1/imu.csv",
		"path: lab/*":                                  "README=lab/README",
		"path: 'flat/?.{csv,wav,csv.gz}'":              "a=flat/a.csv b=flat/b.csv.gz c.csv=flat/c.csv c.wav=flat/c.wav",
		"path: 'odd/[1].csv'":                          "file=odd/[1].csv",
		"path: lab/*/imu.csv, labels: lab/README":      "s1=lab/s1/imu.csv+lab/README s2=lab/s2/imu.csv+lab/README",
		"path: lab/*/imu.csv, labels: lab/*/beats.csv": "s1=lab/s1/imu.csv+lab/s1/beats.csv s2=lab/s2/imu.csv+lab/s2/beats.csv",
		"path: flat/*.csv, labels: flat/*.beats.csv":   "a=flat/a.csv+flat/a.beats.csv c=flat/c.csv+flat/c.beats.csv",
		"path: lab/*/imu.csv, labels: '*/*.csv'":       "it has 2 wildcards, and the pattern that it goes with has 1",
		"path: 'lab/[z-a]'":                            "[z-a] is not a valid pattern",
	} {
		c, err := inLab(t, "dataset: {name: file, "+fields+"}\nsweep: {dataset.snr_db: [0, 10]}")
		var got []string
		for _, set := range c.Datasets {
			text := set.Label + "=" + c.Files.Written(set.Value("path")) + "+" + c.Files.Written(set.Value("labels"))
			got = append(got, strings.TrimSuffix(text, "+"))
		}
		if err != nil && !strings.HasSuffix(err.Error(), want) ||
			err == nil && (strings.Join(got, " ") != want || len(c.Points()) != 2*len(got)) {
			t.Errorf("%s gives %q, %v, want %s", fields, got, err, want)
		}
	}
}

func TestSweptPathsStayAsWritten(t *testing.T) {
	for axis, want := range map[string]string{
		"dataset.path: [lab/s1/imu.csv, ./lab/s2/imu.csv]":         "lab/s1/imu.csv ./lab/s2/imu.csv",
		"dataset.path: [flat/a.csv, lab/*/imu.csv]":                "flat/a.csv lab/s1/imu.csv lab/s2/imu.csv",
		"methods.knn.command: [[sh, lab/README, --x=flat/a.csv]]":  `["sh","lab/README","--x=flat/a.csv"]`,
		"methods.knn.inputs: [[lab/*/imu.csv, flat/a.csv], []]   ": `["lab/s1/imu.csv","lab/s2/imu.csv","flat/a.csv"] []`,
	} {
		c, err := inLab(t, "dataset: file\nsweep:\n  "+axis)
		if err != nil || strings.Join(c.Axes[0].Cells, " ") != want || !strings.Contains(c.Axes[0].Values[0], "study [2]") {
			t.Errorf("%s gives %+v, %v", axis, c.Axes, err)
		}
	}
}

func TestExcludedFilesArePassedOver(t *testing.T) {
	for exclude, want := range map[string]string{
		"[flat/c.csv, 'flat/{*.beats.csv,*.gz}', none/*]": "a c",
		"flat/d.csv": "exclude: flat/d.csv is no file",
		"flat/*":     "every file that matches flat/* is excluded",
	} {
		c, err := inLab(t, "dataset: {name: file, path: flat/*}\nexclude: "+exclude)
		var labels []string
		for _, set := range c.Datasets {
			labels = append(labels, set.Label)
		}
		if err != nil && !strings.Contains(err.Error(), want) ||
			err == nil && (strings.Join(labels, " ") != want || !strings.Contains(c.Resolved, "exclude: [")) {
			t.Errorf("%s gives %q, %v, want %s", exclude, labels, err, want)
		}
	}
}
