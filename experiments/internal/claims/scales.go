package claims

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtopo/methods"
	"flowtopo/methods/persistence"
	"flowtopo/runner"
)

const (
	rounding = 0.0005 // of a number printed with three decimals
	nearby   = 0.1    // the relative distance at which a number is partly reproduced
)

// paperGrid is the one on which all of the paper's ellipsoid scales for the chirp lie.
var paperGrid = methods.Grid{From: 0.001, To: 2, Count: 20}

var scaleNames = []string{"birth", "mid", "death", "beyond"}

// printed is the rule for one of the scales in the paper's source.
type printed struct {
	value float64
	scale string // one of scaleNames
	where []match
	grid  methods.Grid // to which birth and death are rounded up before they are compared
}

func (p printed) String() string {
	text := fmt.Sprintf("Reproduced if %.3f, give or take its rounding, is within the 95%% prediction interval of one "+
		"draw, since the paper shows one; without noise it must agree in every digit. Partly if the mean is within "+
		"%g%% of it.", p.value, 100*nearby)
	if p.grid.Count > 0 {
		text += fmt.Sprintf(" Birth and death are first rounded up to the grid %s.", p.grid)
	}
	return text
}

func (p printed) series(grid methods.Grid) series {
	var scale methods.Scale
	_ = scale.Set(p.scale) // it is one of the names
	// A scale that is on the grid already must not climb a step by a rounding error.
	roundUp := func(v float64) float64 { return max(v, grid.RoundUp(v*(1-1e-12))) }
	return combine(func(birth, death float64) float64 { return scale.Of(persistence.Bar{Birth: birth, Death: death}) },
		column("loops", "birth", p.where...).apply(roundUp), column("loops", "death", p.where...).apply(roundUp))
}

func (p printed) judge(e evidence) (finding, error) {
	exact, err := p.series(methods.Grid{}).estimate(e, mean)
	if err != nil {
		return finding{}, err
	}
	found, err := p.series(p.grid).estimate(e, mean)
	if err != nil {
		return finding{}, err
	}
	f := finding{verdict: runner.NotReproduced, measured: found.format(fourDecimals)}
	low, high := found.prediction()
	if low != high {
		f.measured += fmt.Sprintf(", one draw %s to %s", fourDecimals(low), fourDecimals(high))
	}
	if p.grid.Count > 0 {
		f.measured = fmt.Sprintf("%s. On the grid: %s", exact.format(fourDecimals), f.measured)
	}
	f.measured = "Exact scale: " + f.measured + "."
	switch {
	case low-rounding <= p.value && p.value <= high+rounding:
		f.verdict = runner.Reproduced
	case math.Abs(found.Mean/p.value-1) <= nearby:
		f.verdict = runner.Partly
	}
	f.comparisons = []comparison{{
		Quantity: "Scale", Case: p.scale, estimate: found,
		Wanted: fmt.Sprintf("%.3f", p.value), Holds: f.verdict == runner.Reproduced, Outcome: fails,
	}}
	if f.verdict == runner.Reproduced {
		f.comparisons[0].Outcome = holds
	}
	return f, nil
}

// scalePhrases follows scaleNames.
var scalePhrases = []string{"is born at B =", "has (B + D)/2 =", "dies at D =", "has D + (D − B)/2 ="}

func scaleClaim(input, subject, filtration string, rule printed) claim {
	return claim{
		id: strings.Join([]string{"scale", input, filtration, rule.scale}, "-"),
		statement: fmt.Sprintf("%s, the %s loop %s %.3f.",
			subject, strings.Replace(filtration, "rips", "Rips", 1), scalePhrases[slices.Index(scaleNames, rule.scale)], rule.value),
		rule: rule, derived: rule.scale == "mid" || rule.scale == "beyond",
	}
}

// The four scales that the paper's source holds for the noisy chirp.
var (
	noisyRips      = [...]float64{0.199, 0.311, 0.424, 0.536}
	noisyEllipsoid = [...]float64{0.211, 0.527, 0.843, 1.158}
)

func chirpScales() []claim {
	var claims []claim
	for _, row := range []struct {
		input, decibels, filtration string
		values                      [4]float64
	}{
		{"clean", clean, "rips", [...]float64{0.240, 0.338, 0.437, 0.535}},
		{"clean", clean, "ellipsoid", [...]float64{0.211, 0.580, 0.948, 1.316}},
		{"noisy", noisy, "rips", noisyRips},
		{"noisy", noisy, "ellipsoid", noisyEllipsoid},
	} {
		for i, name := range scaleNames {
			rule := printed{value: row.values[i], scale: name, where: []match{method(row.filtration), snr(row.decibels)}}
			if row.filtration == "ellipsoid" {
				rule.grid = paperGrid
			}
			c := scaleClaim(row.input, "On the "+row.input+" chirp", row.filtration, rule)
			c.calibrated = row.filtration == "ellipsoid" || row.decibels == noisy
			c.main = c.calibrated && row.input == "clean" && name == "death"
			if row.decibels == noisy {
				c.caveat = "The paper gives no noise level; 20 dB was chosen partly because the deaths then agree."
			}
			claims = append(claims, c)
		}
	}
	return claims
}

// The Rips loop of the authors' stretch of their recording.
var (
	cyclingBirth = printed{value: 2.494, scale: "birth", where: []match{method("rips")}}
	cyclingDeath = printed{value: 4.759, scale: "death", where: []match{method("rips")}}
)

func cyclingScales() []claim {
	const subject, appendix = "On the cycling recording", "On the cycling recording in the appendix"
	ellipsoid := []match{method("ellipsoid")}
	claims := []claim{
		scaleClaim("cycling", subject, "rips", cyclingBirth),
		scaleClaim("cycling", subject, "rips", cyclingDeath),
		scaleClaim("cycling", subject, "ellipsoid", printed{value: 2.052, scale: "birth", where: ellipsoid}),
		scaleClaim("cycling", subject, "ellipsoid", printed{value: 4.616, scale: "death", where: ellipsoid}),
		scaleClaim("appendix", appendix, "ellipsoid", printed{value: 1.967, scale: "birth", where: ellipsoid}),
		scaleClaim("appendix", appendix, "ellipsoid", printed{value: 4.872, scale: "death", where: ellipsoid}),
	}
	for i := range claims {
		claims[i].testable = isAuthorsStretch
		claims[i].caveat = "Only the authors' stretch of their recording can test this. " +
			"It is recognised by a Rips birth and death both within 1% of theirs."
	}
	return claims
}

// isAuthorsStretch goes by the Rips loop, which has no parameter that could be tuned to agree.
func isAuthorsStretch(e evidence) bool {
	for _, p := range []printed{cyclingBirth, cyclingDeath} {
		if found, err := p.series(p.grid).estimate(e, mean); err != nil || math.Abs(found.Mean/p.value-1) > 0.01 {
			return false
		}
	}
	return isRecording(e)
}
