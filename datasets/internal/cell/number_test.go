package cell

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestCountDecimalsAgreesWithParse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[-+]?(\d{0,4}|9{310})[.,]?\d{0,5}([eED][-+]?\d{1,3})?[-.]?`).Draw(t, "text")
		decimals := countDecimals(text)
		if _, ok := (Notation{}).Parse(text); decimals >= 0 && !ok {
			t.Fatalf("%q has %d decimals, but is no number", text, decimals)
		}
		var got Evidence
		got.Add(text)
		_, point := Notation{'.', true}.Parse(text)
		_, comma := Notation{',', true}.Parse(text)
		if (got.Decimal() == '.') != (point && !comma) {
			t.Fatalf("%q gives %+v, but parses with a point: %v, with a comma: %v", text, got, point, comma)
		}
	})
}

func TestShortDecimalsAreThoseOfStrconv(t *testing.T) {
	texts := []string{
		"0", "-0", "-0.000", "12.", "9999999999999999999", "0.000000000000000001",
		"9007199254740993", "9007199254740993.001", "4503599627370496.5", "4503599627370497.5", // ties, and next to one
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 200_000 {
		digits := strconv.FormatUint(random.Uint64N(1e19)>>random.IntN(64), 10)
		point := 1 + random.IntN(len(digits))
		texts = append(texts, "-"[:random.IntN(2)]+digits[:point]+"."+digits[point:])
	}
	for _, text := range texts {
		want, _ := strconv.ParseFloat(text, 64)
		if got, ok := shortDecimal(text); !ok || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s is %v, %t, want %v", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "-", ".", "--1", "1.2.3", "1e5", "1.5e3", "1,5", "1-", "99999999999999999999"} {
		if got, ok := shortDecimal(text); ok {
			t.Errorf("%q was taken for %v", text, got)
		}
	}
}

func TestDigitsEndAtAnyOtherByte(t *testing.T) {
	for other := range 256 {
		for before := range 20 {
			text, want := strings.Repeat("09", 10)[:before]+string([]byte{byte(other)})+"90909090", before
			if '0' <= other && other <= '9' {
				want = len(text)
			}
			if got := countDigits(text); got != want {
				t.Fatalf("%q begins with %d digits, not %d", text, want, got)
			}
			if _, ok := appendDigits(0, text); ok != (want == len(text)) {
				t.Fatalf("%q is taken for digits: %t", text, ok)
			}
		}
	}
}

func BenchmarkDecimals(b *testing.B) {
	const text = "-1.9955354159620518"
	b.Run("short", func(b *testing.B) {
		for b.Loop() {
			shortDecimal(text)
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for b.Loop() {
			_, _ = strconv.ParseFloat(text, 64)
		}
	})
}
