package claims

import (
	"flowtopo/experiments/internal/filtrations"
	"flowtopo/experiments/internal/summary"
)

// hasLoop reports whether a filtration's longest bar is more than noise: it dominates, and spans a wide range of scales.
func hasLoop(e evidence, filtration string) bool {
	read := func(name string) series { return column("loops", name, method(filtration)) }
	rival, errRival := read("rival").estimate(e, mean)
	span, errSpan := read("death").over(read("birth")).estimate(e, mean)
	return errRival == nil && errSpan == nil && !summary.IsWeak(rival.Mean) && span.Mean >= filtrations.WideRatio
}

// The paper expects no dominant loop of Rips, so the filters need only the ellipsoids'. The diagrams make do with
// either, or no recording could refute that the ellipsoids' loop dominates.
func ellipsoidLoop(e evidence) bool { return hasLoop(e, "ellipsoid") }
func eitherLoop(e evidence) bool    { return hasLoop(e, "ellipsoid") || hasLoop(e, "rips") }

// filtered reads what a filter leaves of the accelerometer's signal.
func filtered(name, filter, average, size string) series {
	return column("kept", name, method(filter), match{"average", average}, scale(size))
}

func ellipsoidMinusRips(name, average string, sizes []string) []instance {
	return each("at %s", sizes, func(size string) series {
		return filtered(name, "ellipsoid", average, size).minus(filtered(name, "rips", average, size))
	})
}

func medianOverMean(name, quantity string) conditions {
	return perFilter(scaled, func(filter string) condition {
		return condition{quantity + " with " + filter + ", median over mean", mean, below(1),
			each("at %s", scaleNames, func(size string) series {
				return filtered(name, filter, "median", size).over(filtered(name, filter, "mean", size))
			})}
	})
}

func secondLoop(filtration string, wanted bound) conditions {
	return conditions{{"Persistence of the second loop over the first's", mean, wanted,
		only(column("loops", "rival", method(filtration)))}}
}

func accelerometerClaims() []claim {
	return needRecording([]claim{
		{
			id:        "cycling-rips-two-loops",
			statement: "On one cycle of pedalling, the Rips diagram has two loops of similar persistence.",
			rule:      secondLoop("rips", above(0.5)),
			loop:      eitherLoop,
		},
		{
			id:        "cycling-ellipsoid-one-loop",
			statement: "In the ellipsoid diagram of that cycle, one loop dominates.",
			rule:      secondLoop("ellipsoid", below(0.5)),
			loop:      eitherLoop,
		},
		{
			id:        "cycling-small-scales",
			statement: "At small scales both filters preserve the loop.",
			rule: conditions{{"Loop persistence kept by the mean at the birth scale", mean, above(0.75),
				each("with %s", scaled, func(filter string) series { return filtered("persistence_kept", filter, "mean", "birth") })}},
		},
		{
			id:        "cycling-balls-attenuate",
			statement: "At large scales, balls compress the trajectory more than ellipsoids do.",
			rule: conditions{{"Amplitude kept by the mean, ellipsoid minus Rips", mean, above(0),
				ellipsoidMinusRips("amplitude_kept", "mean", largeScales)}},
		},
		{
			id:        "cycling-loop-kept",
			statement: "As the scale grows, averaging over ellipsoids preserves the loop better than averaging over balls.",
			rule: conditions{{"Loop persistence kept by the mean, ellipsoid minus Rips", mean, above(0),
				ellipsoidMinusRips("persistence_kept", "mean", scaleNames[1:])}},
		},
		{
			id:        "cycling-loop-kept-median",
			statement: "With the geometric median too, the loop collapses earlier under balls.",
			rule: conditions{{"Loop persistence kept by the median, ellipsoid minus Rips", mean, above(0),
				ellipsoidMinusRips("persistence_kept", "median", scaleNames[1:])}},
		},
		{
			id:        "cycling-beyond-death",
			statement: "Ellipsoids preserve the loop even somewhat beyond its death scale.",
			rule: conditions{{"Loop persistence kept by the mean at the largest scale", mean, above(0.5),
				only(filtered("persistence_kept", "ellipsoid", "mean", "beyond"))}},
		},
		{
			id:        "cycling-median-smoother",
			statement: "The geometric median gives a smoother trajectory than the mean.",
			rule:      medianOverMean("roughness_kept", "RMS second difference"),
		},
		{
			id:        "cycling-median-robust",
			statement: "The geometric median is more robust to noise than the mean.",
			rule:      medianOverMean("rmse", "RMSE against the clean signal"),
			caveat:    "It must come with its clean signal, or the error is undefined.",
		},
	})
}

func needRecording(claims []claim) []claim {
	for i := range claims {
		claims[i].testable = isRecording
		if claims[i].loop == nil {
			claims[i].loop = ellipsoidLoop
		}
		claims[i].caveat = "Only a real recording can test this. " + claims[i].caveat
	}
	return claims
}
