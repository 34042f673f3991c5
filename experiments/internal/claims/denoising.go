package claims

import (
	"math"
	"slices"
)

// The paper's words for noise levels, in dB. Moderate starts a third of the way along its axis.
var (
	allLevels    = []string{"0", "5", "10", "15", "20", "25", "30", "35", "40"}
	fromModerate = allLevels[3:]
)

const lowest, noisy, highest, clean = "0", "20", "40", "none"

var (
	channels    = []string{"x", "y"}
	averages    = []string{"moving-average", "adaptive-moving-average"}
	topological = []string{"knn", "rips", "ellipsoid"}
	scaled      = []string{"rips", "ellipsoid"} // the methods that take their scale from a loop
)

// kept is the range of gains at which an amplitude counts as preserved.
var kept = bound{0.9, 1.1}

func rmse(filter, axis, decibels string) series {
	return column("errors", "rmse", method(filter), channel(axis), snr(decibels))
}

func rmses(filters []string, axis, decibels string) []series {
	all := make([]series, len(filters))
	for i, filter := range filters {
		all[i] = rmse(filter, axis, decibels)
	}
	return all
}

// rivalsOf returns the paper's four other filters.
func rivalsOf(filter string) []string {
	return slices.DeleteFunc(slices.Concat(averages, topological), func(other string) bool { return other == filter })
}

// illustrated reads a filter's result at the level of the paper's illustration.
func illustrated(name, filter, axis string) series {
	return column("errors", name, method(filter), channel(axis), snr(noisy))
}

func neck(filter string) series { return illustrated("amplitude_neck", filter, "y") }

func perChannel(name, filter string) []instance {
	return each("on %s", channels, func(axis string) series { return illustrated(name, filter, axis) })
}

func ellipsoidIsBest(axis string) conditions {
	return conditions{{"RMSE on " + axis + ", ellipsoid over the best of the other four", mean, below(1),
		each("at %s dB", fromModerate, func(decibels string) series {
			return rmse("ellipsoid", axis, decibels).over(least(rmses(rivalsOf("ellipsoid"), axis, decibels)))
		})}}
}

// perFilter makes a condition for each of several filters.
func perFilter(filters []string, of func(filter string) condition) conditions {
	all := make(conditions, len(filters))
	for i, filter := range filters {
		all[i] = of(filter)
	}
	return all
}

func beatAverages(filters []string, axis string) conditions {
	return perFilter(filters, func(filter string) condition {
		return condition{"RMSE on " + axis + ", " + filter + " over the better moving average", mean, below(1),
			each("at %s dB", fromModerate, func(decibels string) series {
				return rmse(filter, axis, decibels).over(least(rmses(averages, axis, decibels)))
			})}
	})
}

func improveSteadily(axis string) conditions {
	return perFilter(topological, func(filter string) condition {
		return condition{"RMSE of " + filter + " on " + axis + " over that at 5 dB less", mean, below(1),
			each("at %s dB", allLevels[1:], func(decibels string) series {
				return rmse(filter, axis, decibels).over(rmse(filter, axis, allLevels[slices.Index(allLevels, decibels)-1]))
			})}
	})
}

func beatsNoFilter(axis string) condition {
	return condition{"RMSE on " + axis + ", ellipsoid over no filter", mean, below(1),
		each("at %s dB", fromModerate, func(decibels string) series {
			return rmse("ellipsoid", axis, decibels).over(rmse("none", axis, decibels))
		})}
}

const insideCaveat = "We read the filter as averaging the samples inside a neighbourhood because only then does Rips " +
	"beat the moving average."

func denoisingClaims() []claim {
	return []claim{
		{
			id:        "average-worst",
			statement: "At 20 dB the fixed moving average is the most destructive filter.",
			rule: conditions{{"RMSE, moving average over the worst of the other four", mean, above(1),
				each("on %s", channels, func(axis string) series {
					return rmse("moving-average", axis, noisy).over(greatest(rmses(rivalsOf("moving-average"), axis, noisy)))
				})}},
			others: []alternative{overEdges, productPhase},
		},
		{
			id:        "average-flattens",
			statement: "The fixed moving average drives the waveform towards zero in the middle of the record.",
			rule: conditions{{"Amplitude kept in the middle third at 20 dB", mean, below(0.5),
				perChannel("amplitude_middle", "moving-average")}},
			caveat: "The paper's reason is that the period drops below the window of 20, but its chirp ends at 25 samples a period.",
			others: []alternative{productPhase},
		},
		{
			id:        "adaptive-attenuates",
			statement: "The adaptive moving average loses amplitude, and fails to keep up as the frequency rises.",
			rule: conditions{
				{"Amplitude kept at 20 dB", mean, below(kept.low), perChannel("amplitude", "adaptive-moving-average")},
				{"Amplitude kept in the last third minus that in the first", mean, below(0),
					each("on %s", channels, func(axis string) series {
						const filter = "adaptive-moving-average"
						return illustrated("amplitude_last", filter, axis).minus(illustrated("amplitude_first", filter, axis))
					})},
			},
			caveat: "The paper does not define the window; ours, half a period, was chosen to lose amplitude as it describes.",
			others: []alternative{productPhase},
		},
		{
			id:        "isotropic-flatten-neck",
			statement: "The k-NN and Rips filters average across the bottleneck and lose amplitude there.",
			rule: conditions{{"Amplitude of y kept in the bottleneck at 20 dB", mean, below(kept.low),
				each("by %s", []string{"knn", "rips"}, neck)}},
			others: []alternative{overEdges, productPhase},
		},
		{
			id:        "rips-flattens-most",
			statement: "In the bottleneck the Rips filter suffers more than the k-NN filter.",
			rule: conditions{{"Amplitude of y kept there at 20 dB, Rips minus k-NN", mean, below(0),
				only(neck("rips").minus(neck("knn")))}},
			others: []alternative{overEdges, productPhase},
		},
		{
			id: "ellipsoid-keeps-waveform", main: true,
			statement: "The ellipsoid filter preserves amplitude and phase throughout, the bottleneck included.",
			rule: conditions{
				{"Amplitude kept at 20 dB", mean, kept, append(perChannel("amplitude", "ellipsoid"),
					instance{"on y in the bottleneck", neck("ellipsoid")})},
				{"Delay in samples", mean, bound{-0.5, 0.5}, perChannel("shift", "ellipsoid")},
			},
			others: []alternative{overEdges, productPhase},
		},
		{
			id:        "averages-win-in-noise",
			statement: "At low SNR a moving average can have the lowest error on x.",
			rule: conditions{{"RMSE on x at 0 dB, the better moving average over the best topological filter", mean, below(1),
				only(least(rmses(averages, "x", lowest)).over(least(rmses(topological, "x", lowest))))}},
		},
		{
			id:        "averages-plateau",
			statement: "The error of the moving averages soon stops falling as the SNR rises.",
			rule: conditions{{"RMSE on x at 40 dB over that at 20 dB", mean, above(0.9),
				each("for %s", averages, func(filter string) series {
					return rmse(filter, "x", highest).over(rmse(filter, "x", noisy))
				})}},
		},
		{
			id:        "topological-improve-x",
			statement: "On x the three topological filters improve steadily with the SNR.",
			rule:      improveSteadily("x"),
		},
		{
			id:        "topological-overtake-x",
			statement: "On x the topological filters beat the moving averages from a moderate SNR up.",
			rule:      beatAverages(topological, "x"),
			caveat:    insideCaveat,
		},
		{
			id:        "topological-alike-x",
			statement: "On x the three topological filters perform much alike.",
			rule: conditions{{"RMSE on x, the worst of the three over the best", mean, below(1.25),
				each("at %s dB", fromModerate, func(decibels string) series {
					return greatest(rmses(topological, "x", decibels)).over(least(rmses(topological, "x", decibels)))
				})}},
		},
		{
			id: "ellipsoid-best-y", main: true,
			statement: "On y the ellipsoid filter has the lowest error of the five, from the middle of the SNR range up.",
			rule:      ellipsoidIsBest("y"),
		},
		{
			id: "isotropic-overtake-y", main: true,
			statement: "On y the k-NN and Rips filters also beat the moving averages from a moderate SNR up.",
			rule:      beatAverages([]string{"knn", "rips"}, "y"),
			caveat:    insideCaveat,
		},
		{
			id: "ellipsoid-denoises", main: true,
			statement: "Where the paper recommends it, the ellipsoid filter reduces the error of the noisy signal.",
			rule:      conditions{beatsNoFilter("x"), beatsNoFilter("y")},
			caveat:    "The paper implies this by calling the filter a denoiser, but does not compare it with no filter.",
		},
	}
}

// chirpLoop reads a filtration's dominant loop on the chirp.
func chirpLoop(name, filtration, decibels string) series {
	return column("loops", name, method(filtration), snr(decibels))
}

func lifetime(filtration, decibels string) series {
	return chirpLoop("death", filtration, decibels).minus(chirpLoop("birth", filtration, decibels))
}

// wrongHole is 1 where the dominant loop's cycle does not go once round the true cycle.
func wrongHole(filtration, decibels string) series {
	return chirpLoop("winding", filtration, decibels).is(func(turns float64) bool { return math.Round(turns) != 1 })
}

func denoisingDiscussion() []claim {
	return []claim{
		{
			id:        "ellipsoid-best-x",
			statement: "The ellipsoid filter gives the most accurate reconstruction on x too, if less clearly than on y.",
			rule:      ellipsoidIsBest("x"),
		},
		{
			id:        "topological-improve-y",
			statement: "On y as well, every topological filter improves as the SNR rises.",
			rule:      improveSteadily("y"),
		},
		{
			id:        "rips-wrong-hole",
			statement: "On the elongated chirp, the Rips filtration can make a wrong hole the most persistent one.",
			rule: conditions{{"Share of draws at 20 dB whose dominant Rips cycle does not go once round the true cycle",
				share, above(0.05), only(wrongHole("rips", noisy))}},
		},
		{
			id:        "noise-inflates-rips",
			statement: "More noise can inflate the persistence of the dominant Rips loop.",
			rule: conditions{{"Share of draws in which it is longer at 20 dB than at 40 dB", share, above(0.05),
				only(lifetime("rips", noisy).over(lifetime("rips", highest)).is(func(ratio float64) bool { return ratio > 1 }))}},
			caveat: "The paper says that it can, not that it does on average: noise-lengthens-rips tests that.",
		},
		{
			id:        "stable-guide",
			statement: "At high SNR the dominant loop is a stable guide to the scale.",
			rule: conditions{{"Relative change of its death from 40 dB to 30 dB", mean, below(0.1),
				each("for %s", scaled, func(filtration string) series {
					return chirpLoop("death", filtration, "30").changeFrom(chirpLoop("death", filtration, highest))
				})}},
		},
		{
			id:        "spurious-loops",
			statement: "At low SNR both filtrations have spurious loops that rival the dominant one.",
			rule: conditions{{"Persistence of the second loop over the first's at 0 dB", mean, above(0.5),
				each("for %s", scaled, func(filtration string) series { return chirpLoop("rival", filtration, lowest) })}},
			caveat: "Rips sees the chirp's two lobes as rival loops at any SNR, so its half of this test says little.",
		},
		{
			id:        "persistence-shrinks",
			statement: "At low SNR the dominant loop can shrink towards the diagonal.",
			rule: conditions{{"Its persistence at 0 dB over that at 40 dB", mean, below(1),
				each("for %s", scaled, func(filtration string) series {
					return lifetime(filtration, lowest).over(lifetime(filtration, highest))
				})}},
		},
	}
}
