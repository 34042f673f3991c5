package claims

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"flowtopo/runner"
	"flowtopo/runner/table"
)

// world makes up the tables of the four experiments, either as the paper describes them or as the opposite.
type world struct{ agrees bool }

// worldDraws are enough to show that a share is under 5%.
const worldDraws = 80

// at is the key of a row, by column.
type at map[string]string

func (w world) pick(yes, no float64) float64 {
	if w.agrees {
		return yes
	}
	return no
}

// favour gives the ellipsoid the first value and the others the second, or the reverse in the opposite world.
func (w world) favour(key at, ellipsoid, others float64) float64 {
	if (key["method"] == "ellipsoid") == w.agrees {
		return ellipsoid
	}
	return others
}

func axis(column string, values ...string) runner.Axis {
	return runner.Axis{Column: column, Values: values}
}

// invent fills a table, with half a per cent of scatter on every value that stems from a noisy signal.
func invent(name string, keys []runner.Axis, columns []string, values func(at) []float64) table.Table {
	repeats := axis("repeat")
	for i := range worldDraws {
		repeats.Values = append(repeats.Values, strconv.Itoa(i))
	}
	keys = append(slices.Clone(keys), repeats)
	t := table.Table{Name: name, Keys: len(keys)}
	for _, key := range keys {
		t.Columns = append(t.Columns, key.Column)
	}
	t.Columns = append(t.Columns, columns...)
	random := rand.New(rand.NewPCG(1, 2))
	for _, point := range points(keys) {
		key, row := at{}, []table.Cell{}
		for _, m := range point {
			cell := table.Text(m.value)
			if v, err := strconv.ParseFloat(m.value, 64); err == nil {
				cell = table.Number(v)
			}
			key[m.column], row = m.value, append(row, cell)
		}
		for j, v := range values(key) {
			switch {
			case columns[j] == "found":
				row = append(row, table.Text(strconv.FormatBool(v == 1)))
			case key[snrColumn] == clean || key["dataset"] == "file":
				row = append(row, table.Number(v))
			default:
				row = append(row, table.Number(v*(0.995+0.01*random.Float64())))
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func config(experiment, dataset string, tables ...table.Table) runner.Results {
	return runner.Results{
		Config: experiment, Experiment: experiment, Dataset: runner.Choice{Name: dataset}, Repeats: worldDraws, Tables: tables,
	}
}

func (w world) results() []runner.Results {
	return []runner.Results{w.filtrations(), w.denoising(), w.accelerometer("file"), w.recurrence()}
}

func (w world) filtrations() runner.Results {
	keys := []runner.Axis{axis("noise", "0.02", "0.08"), axis("method", "ellipsoid", "rips", "fermat")}
	return config("filtrations", "hamiltonian", invent("loops", keys, []string{"found", "ratio", "joined"},
		func(key at) []float64 {
			if key["noise"] != "0.02" {
				return []float64{0, 1, 0.1}
			}
			return []float64{w.favour(key, 1, 0), w.favour(key, 4, 1), w.favour(key, 0.05, 0.1)}
		}))
}

func (w world) errors(key at) []float64 {
	decibels, _ := strconv.ParseFloat(key[snrColumn], 64)
	noise, rising := math.Pow(10, -decibels/20), 1+decibels/100
	errors := map[string]float64{
		"none": w.pick(noise, 0.001), "moving-average": w.pick(0.35, 90*noise),
		"adaptive-moving-average": w.pick(0.3, 100*noise), "knn": w.pick(0.55*noise, 20*rising),
		"rips": w.pick(0.6*noise, 30*rising), "ellipsoid": w.pick(0.5*noise, 40*rising),
	}
	gain := w.favour(key, 1, 0.4)
	if key["method"] == "rips" {
		gain += w.pick(-0.1, 0.05)
	}
	return []float64{errors[key["method"]], gain, gain, gain, gain + w.pick(-0.1, 0.1), gain, w.pick(0.1, 2)}
}

func (w world) denoising() runner.Results {
	levels := axis(snrColumn, allLevels...)
	filters := axis("method", slices.Concat(averages, topological, []string{"none"})...)
	errors := invent("errors", []runner.Axis{levels, filters, axis("channel", channels...)},
		[]string{"rmse", "amplitude", "amplitude_first", "amplitude_middle", "amplitude_last", "amplitude_neck", "shift"},
		w.errors)
	loops := invent("loops", []runner.Axis{levels, axis("method", scaled...)}, []string{"birth", "death", "rival", "winding"},
		func(key at) []float64 {
			lengths := map[string]float64{
				"0": w.pick(0.5, 2), "10": w.pick(2, 0.5), "20": w.pick(2, 0.5), "30": w.pick(1, 3), "40": 1,
			}
			return []float64{1, 1 + lengths[key[snrColumn]], w.pick(0.9, 0.1), w.pick(0, 1)}
		})
	return config("denoising", "chirp", errors, loops)
}

func (w world) recurrence() runner.Results {
	keys := []runner.Axis{axis(snrColumn, clean, noisy), axis("method", "ellipsoid", "rips", "spatial-only")}
	loopKeys := []runner.Axis{keys[0], axis("method", scaled...)}
	loops := invent("loops", loopKeys, []string{"birth", "death", "bars"}, func(key at) []float64 {
		if !w.agrees {
			return map[string][]float64{
				"rips none": {5, 10, 9}, "rips 20": {5, 9, 3}, "ellipsoid none": {5, 10, 9}, "ellipsoid 20": {100, 130, 3},
			}[key["method"]+" "+key[snrColumn]]
		}
		return map[string][]float64{
			"rips none": {0.2396, 0.4367, 3}, "rips 20": {0.199, 0.424, 9},
			"ellipsoid none": {0.15, 0.845, 3}, "ellipsoid 20": {0.15, 0.835, 9},
		}[key["method"]+" "+key[snrColumn]]
	})
	scores := invent("scores", append(keys, axis("scale", scaleNames...)), []string{"right", "early", "late", "missed"},
		func(key at) []float64 {
			return []float64{w.favour(key, 99, 55), w.favour(key, 0, 15), w.favour(key, 0.9, 15), w.favour(key, 0.1, 15)}
		})
	return config("recurrence", "chirp", loops, scores)
}

func (w world) accelerometer(dataset string) runner.Results {
	keys := []runner.Axis{axis("dataset", dataset), axis("method", scaled...)}
	loops := invent("loops", keys, []string{"birth", "death", "rival"}, func(key at) []float64 {
		if key["method"] == "rips" {
			return []float64{w.pick(2.494, 2.51), w.pick(4.759, 4.79), w.pick(0.9, 0.1)}
		}
		return []float64{w.pick(2.052, 9), w.pick(4.616, 10), w.pick(0.1, 0.9)}
	})
	kept := invent("kept", append(keys, axis("average", "mean", "median"), axis("scale", scaleNames...)),
		[]string{"amplitude_kept", "persistence_kept", "roughness_kept", "rmse"}, func(key at) []float64 {
			size, rough := w.pick(1, 0.5)*w.favour(key, 0.95, 0.8), 0.5
			if key["average"] == "median" {
				rough = w.pick(0.3, 0.7)
			}
			return []float64{size, size, rough, rough}
		})
	return config("accelerometer", dataset, loops, kept)
}
