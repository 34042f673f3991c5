package diagram

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"flowtopo/methods/persistence"
)

func valuesOf(edges *persistence.Edges) (values []float64) {
	for v := range edges.Len() {
		values = append(values, edges.Row(v)...)
	}
	return values
}

func TestMatrixReadsBackExactly(t *testing.T) {
	edges, random := persistence.NewEdges(150), rand.New(rand.NewPCG(1, 1))
	for v := range edges.Len() {
		for u := range v {
			edges.Row(v)[u] = []float64{0, math.Inf(1), math.Exp(100 * random.NormFloat64())}[random.IntN(3)]
		}
	}
	var file bytes.Buffer
	if err := WriteMatrix(t.Context(), &file, edges); err != nil {
		t.Fatal(err)
	}
	got, err := ReadMatrix(t.Context(), &file, "m")
	if err != nil || !slices.Equal(valuesOf(got), valuesOf(edges)) {
		t.Errorf("the values changed, or %v", err)
	}
}

func TestMatrixHoweverItWasSaved(t *testing.T) {
	for name, text := range map[string]string{
		"commas after each": "\n1,\n2,3,\n4,5,0.5,\n",
		"one line":          "1 2 3 4 5 5e-1",
		"one column":        "1\n2\n3\n4\n5\n.5\n",
		"spreadsheet":       "\xef\xbb\xbf;;\r\n1;;\r\n2;3;\r\n\"4\";5;0.5\r\n",
		"old Mac":           "1\r2\t3\r4\t5\t0.5",
		"comments":          "# a, b; c\n1\n\n2, 3 # x\n 4, 5, 0.5",
		"UTF-16":            "\xff\xfe" + strings.Join(strings.Split("1\n2,3\n4,5,0.5", ""), "\x00") + "\x00",
	} {
		got, err := ReadMatrix(t.Context(), strings.NewReader(text), "m")
		if err != nil || !slices.Equal(valuesOf(got), []float64{1, 2, 3, 4, 5, 0.5}) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestMatrixMistakesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":                          "m: the matrix holds no values",
		"1\n2,x\n":                  `m:2: value 2 is "x"`,
		"1\r\n2,3\r\n4,-5,6":        `m:3: value 2 is "-5"`,
		"1\n#N/A,3":                 `m:2: value 1 is "#N/A"`,
		"1\nNaN,3":                  `m:2: value 1 is "NaN"`,
		"1\n2,3\n4,,5,6":            "m:3: a value is missing",
		"0,1,2\n1,0,3\n2,3,0":       "m:2: the lines up to this one, of 3 values, are not a lower triangle",
		"1,2,3\n4,5\n6":             "m:2: the lines up to this one",
		"0\n1,0\n2,3,0":             "leave the diagonal out",
		"1 2 3 4":                   "after 1 of the 3",
		"0,5;0,25;1,5":              "decimal point",
		strings.Repeat("\x00", 999): `m:1: value 1 is "\x00`,
		strings.Repeat("0", 999):    "m:1: value 1",
	} {
		if _, err := ReadMatrix(t.Context(), strings.NewReader(text), "m"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", text, err, want)
		}
	}
}
