package methods_test

import (
	"testing"

	"flowtopo/methods"
	"flowtopo/methods/persistence"
	"flowtopo/param"
)

func TestOptionsReadTheirOwnTextAndRefuseOther(t *testing.T) {
	for _, c := range []struct {
		value     param.Value
		good, bad []string
	}{
		{new(methods.Scale), []string{"birth", "mid", "death", "beyond", "0.25"}, []string{"", "0", "-1", "inf", "NaN", "late"}},
		{new(methods.Embedding), []string{"auto", "none", "3,5"}, []string{"", "3", "0,1", "3,0", "2.5,1", "99999999,9"}},
		{new(methods.Grid), []string{"none", "0.001:2:20"}, []string{"", "1:2", "2:1:5", "0:1:1", "0:inf:5"}},
	} {
		for _, text := range c.good {
			if err := c.value.Set(text); err != nil || c.value.String() != text {
				t.Errorf("%T: %q became %q (%v)", c.value, text, c.value, err)
			}
		}
		for _, text := range c.bad {
			if c.value.Set(text) == nil {
				t.Errorf("%T accepts %q", c.value, text)
			}
		}
	}
}

func TestScalesLieAlongTheBar(t *testing.T) {
	bar := persistence.Bar{Birth: 1, Death: 5}
	for scale, want := range map[methods.Scale]float64{
		methods.Birth: 1, methods.Mid: 3, methods.Death: 5, methods.Beyond: 7, methods.FixedScale(2.5): 2.5,
	} {
		if got := scale.Of(bar); got != want {
			t.Errorf("%s is %g, want %g", scale, got, want)
		}
	}
}
