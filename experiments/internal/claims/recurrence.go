package claims

import (
	"slices"
	"strconv"
)

// returns reads the percentage of samples whose return time is right, early, late or missed.
func returns(kind, estimator, decibels, size string) series {
	return column("scores", kind, method(estimator), snr(decibels), scale(size))
}

var largeScales = scaleNames[2:]

func rightMinus(rival, decibels string) []instance {
	return each("at %s", scaleNames, func(size string) series {
		return returns("right", "ellipsoid", decibels, size).minus(returns("right", rival, decibels, size))
	})
}

// asPrinted returns the label of one of the paper's own four numbers, by the scale's name.
func asPrinted(values [4]float64, size string) string {
	return strconv.FormatFloat(values[slices.Index(scaleNames, size)], 'g', -1, 64)
}

func rightMinusRipsAsPrinted() []instance {
	return each("at %s", scaleNames, func(size string) series {
		return returns("right", "ellipsoid", noisy, asPrinted(noisyEllipsoid, size)).
			minus(returns("right", "rips", noisy, asPrinted(noisyRips, size)))
	})
}

func noisyLead(instances []instance) conditions {
	return conditions{{"Right returns at 20 dB, ellipsoid minus Rips, in points", mean, above(0), instances}}
}

func recurrenceClaims() []claim {
	return []claim{
		{
			id:        "noise-adds-bars",
			statement: "Noise adds short-lived loops to both persistence diagrams.",
			rule: conditions{{"Number of H1 bars at 20 dB minus that without noise", mean, above(0),
				each("for %s", scaled, func(filtration string) series {
					return chirpLoop("bars", filtration, noisy).minus(chirpLoop("bars", filtration, clean))
				})}},
		},
		{
			id:        "clean-returns-better",
			statement: "On the clean chirp, ellipsoids match the true return times better than balls.",
			rule:      conditions{{"Right returns, ellipsoid minus Rips, in points", mean, above(0), rightMinus("rips", clean)}},
		},
		{
			id: "clean-returns-nearly-all", main: true,
			statement: "On the clean chirp, ellipsoids at the death scale find nearly every first return.",
			rule:      conditions{{"Right returns in %", mean, above(95), only(returns("right", "ellipsoid", clean, "death"))}},
		},
		{
			id:        "balls-miss-returns",
			statement: "On the clean chirp, balls often miss the first return, at every scale.",
			rule: conditions{{"Late or missed returns in %", mean, above(10),
				each("at %s", scaleNames, func(size string) series {
					return returns("late", "rips", clean, size).plus(returns("missed", "rips", clean, size))
				})}},
		},
		{
			id:        "balls-return-early",
			statement: "At the larger scales, balls reach across the bottleneck and give spurious early returns.",
			rule: conditions{{"Early returns on the clean chirp in %", mean, above(1),
				each("at %s", largeScales, func(size string) series { return returns("early", "rips", clean, size) })}},
		},
		{
			id: "noisy-returns-better", main: true,
			statement: "Under noise, ellipsoids capture more first returns than balls.",
			rule:      noisyLead(rightMinus("rips", noisy)),
			others:    []alternative{onGrid, atPrintedScales(noisyLead(rightMinusRipsAsPrinted()))},
		},
		{
			id: "noisy-none-early", main: true,
			statement: "Under noise, the bottleneck causes no early returns with ellipsoids.",
			rule: conditions{{"Early returns at 20 dB in %", mean, below(0.5),
				each("at %s", scaleNames, func(size string) series { return returns("early", "ellipsoid", noisy, size) })}},
			others: []alternative{onGrid},
		},
		{
			id:        "noisy-returns-all",
			statement: "Under noise, large enough ellipsoids give a return time for every sample.",
			rule: conditions{{"Missed returns at 20 dB and the largest scale, in %", mean, below(0.5),
				only(returns("missed", "ellipsoid", noisy, "beyond"))}},
			others: []alternative{onGrid},
		},
	}
}

func recurrenceDiscussion() []claim {
	return []claim{
		{
			id:        "temporal-neighbours-help",
			statement: "Temporal neighbours help the ellipsoids to follow the changing flow.",
			rule: conditions{{"Right returns at 20 dB, with temporal neighbours minus without (τ = 0), in points", mean, above(0),
				rightMinus("spatial-only", noisy)}},
			others: []alternative{onGrid},
		},
		{
			id:        "noise-lengthens-rips",
			statement: "The noise of the return-time experiment makes the Rips loop more persistent.",
			rule: conditions{{"Rips persistence at 20 dB over that without noise", mean, above(1),
				only(lifetime("rips", noisy).over(lifetime("rips", clean)))}},
		},
		{
			id:        "ellipsoid-scale-steadier",
			statement: "The ellipsoid loop is more stable under that noise than the Rips loop.",
			rule: conditions{{"Relative change from no noise to 20 dB, ellipsoid minus Rips", mean, below(0), []instance{
				{"in persistence", steadier(lifetime)},
				{"in death", steadier(func(filtration, decibels string) series { return chirpLoop("death", filtration, decibels) })},
			}}},
			others: []alternative{{name: "as the scatter between draws", rule: conditions{{
				"Coefficient of variation of the persistence at 20 dB in %, ellipsoid minus Rips", mean, below(0),
				only(lifetime("ellipsoid", noisy).variation().minus(lifetime("rips", noisy).variation())),
			}}}},
		},
	}
}

func steadier(quantity func(filtration, decibels string) series) series {
	change := func(filtration string) series {
		return quantity(filtration, noisy).changeFrom(quantity(filtration, clean))
	}
	return change("ellipsoid").minus(change("rips"))
}
