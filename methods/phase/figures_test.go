package phase_test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets"
	"flowtopo/internal/fixture"
	"flowtopo/internal/median"
	"flowtopo/methods"
	"flowtopo/methods/ellipsoid"
	"flowtopo/methods/localprojection"
	"flowtopo/methods/lowpass"
	"flowtopo/methods/phase"
	"flowtopo/methods/savgol"
	"flowtopo/methods/spline"
	"flowtopo/param"
)

// These tests measure the gains and the return times, log them as the rows of tables, and fail below each target.
var draws = flag.Int("draws", 0, "noise draws behind each figure; 0 checks a few figures on three draws")

var baselines = []methods.Denoiser{savgol.New(), spline.New(), lowpass.New(), localprojection.New()}

func needFullRun(t *testing.T) {
	if *draws == 0 {
		t.Skip("this takes minutes: run make phase-figures")
	}
}

// summary is a denoiser's gain in dB over all draws.
type summary struct {
	channels []float64 // the median of each
	mean     float64   // the median of their mean
	worst    float64   // of any channel in any draw
}

func (s summary) String() string {
	return fmt.Sprintf("%.1f | %s | %.1f", s.mean, strings.Trim(fmt.Sprintf("%.1f", s.channels), "[]"), s.worst)
}

func measure(t *testing.T, method methods.Denoiser, draw func(repeat int) datasets.Data) summary {
	s := summary{worst: math.Inf(1)}
	var byChannel [][]float64
	var means []float64
	for repeat := range max(*draws, 3) {
		all := gains(t, method, draw(repeat))
		if byChannel == nil {
			byChannel = make([][]float64, len(all))
		}
		for c, gain := range all {
			byChannel[c], s.worst = append(byChannel[c], gain), min(s.worst, gain)
		}
		means = append(means, stat.Mean(all, nil))
	}
	for _, values := range byChannel {
		s.channels = append(s.channels, median.Of(values))
	}
	s.mean = median.Of(means)
	return s
}

// compare logs the method beside the baselines, and returns it with the best of them.
func compare(t *testing.T, name string, draw func(repeat int) datasets.Data) (own summary, best float64) {
	own, best = measure(t, phase.New(), draw), math.Inf(-1)
	row := fmt.Sprintf("| %s | %v |", name, own)
	for _, baseline := range baselines {
		gain := measure(t, baseline, draw).mean
		row, best = row+fmt.Sprintf(" %.1f |", gain), max(best, gain)
	}
	t.Log(row)
	return own, best
}

func TestFigureChirpGain(t *testing.T) {
	chirps := []string{
		"", "start_hz=2 end_hz=15 samples=1000", "start_hz=8 end_hz=2 samples=400", "end_hz=20",
		"start_hz=3 end_hz=6 samples=300", "start_hz=0.5 end_hz=7 duration=4 samples=2000",
	}
	if *draws == 0 {
		chirps = chirps[:1]
	}
	for _, chirp := range chirps {
		row := "| " + chirp + " |"
		for k, target := range []float64{12, 12, 12, 6, 0} {
			spec := fmt.Sprintf("chirp %s snr_db=%d", chirp, 10*k)
			s := measure(t, phase.New(), func(repeat int) datasets.Data { return load(t, spec, repeat) })
			if row += fmt.Sprintf(" %.1f, %.1f |", s.channels[0], s.channels[1]); slices.Min(s.channels) < target || s.worst < 0 {
				t.Errorf("%s gains %v, and the target is %g dB", spec, s, target)
			}
		}
		t.Log(row)
	}
}

func TestFigureChirpReturns(t *testing.T) {
	for _, snr := range []int{0, 10, 20} {
		var near []float64
		for repeat := range max(*draws, 3) {
			data := load(t, fmt.Sprintf("chirp snr_db=%d", snr), repeat)
			near = append(near, percentNear(returns(t, phase.New(), data.Observed).Lags, data.Phase))
		}
		if t.Logf("| %d dB | %.1f | %.1f |", snr, median.Of(near), slices.Min(near)); snr >= 10 && median.Of(near) < 98 {
			t.Errorf("at %d dB only %.1f%% of the lags are within a sample", snr, median.Of(near))
		}
	}
}

func TestFigureSimulatedGain(t *testing.T) {
	needFullRun(t)
	for _, spec := range []string{
		"wandering-loop snr_db=10", "chirp snr_db=10", "hamiltonian snr_db=10", "pedalling snr_db=10", "van-der-pol snr_db=10",
		"rossler snr_db=10", "rossler snr_db=30", "wandering-loop snr_db=20 outliers=0.02", "chirp snr_db=20 outliers=0.02",
		"wandering-loop snr_db=10 noise_colour=pink",
	} {
		own, _ := compare(t, spec, func(repeat int) datasets.Data { return load(t, spec, repeat) })
		if own.worst < 0 || spec == "wandering-loop snr_db=10" && slices.Min(own.channels) < 10 {
			t.Errorf("%s gains %v", spec, own)
		}
	}
	pink := func(repeat int) datasets.Data { return load(t, "wandering-loop snr_db=10 noise_colour=pink", repeat) }
	t.Logf("| the last with cycle_only | %v |", measure(t, &phase.Method{CycleOnly: true}, pink))
}

type recording struct {
	file, columns, rows string
	period              int
	gain, lags          float64 // the targets, in dB and in percent
}

var recordings = []recording{
	{file: "cycling_horizontal_leg_25hz.csv", period: 20, gain: 6, lags: 95},
	{file: "cycling_ergometer_hip_80hz.csv", period: 89, lags: 95},
	{file: "running_ankle_80hz.csv", period: 60, lags: 95},
	{file: "shaker_60hz.csv", period: 30, gain: 11, lags: 95},
	{file: "voice_sung_note_48khz.wav", period: 222, gain: 9, lags: 95},
	{file: "walking_shank_120hz.txt", period: 153},
	{file: "walking_shank_120hz.txt", rows: "500:", period: 153, lags: 80},
	{file: "walking_foot_204.8hz.csv", period: 222},
	{file: "walking_foot_204.8hz.csv", rows: "364:3453", period: 222, lags: 80},
	{file: "walking_foot_204.8hz.csv", rows: "3934:7091", period: 222, lags: 80},
	{file: "ppg_a103l_250hz.csv", columns: "PLETH", period: 119, lags: 80},
	{file: "ecg_mitdb100_360hz.csv", period: 292},
}

func (r recording) String() string { return strings.TrimSpace(r.file + " " + r.columns + r.rows) }

func (r recording) load(t *testing.T, spec string, repeat int) datasets.Data {
	settings := []param.Setting{{Name: "path", Value: fixture.DataPath(t, "recordings/"+r.file)}}
	if r.columns != "" {
		settings = append(settings, param.Setting{Name: "columns", Value: fmt.Sprintf("[%q]", r.columns)})
	}
	if r.rows != "" {
		settings = append(settings, param.Setting{Name: "rows", Value: r.rows})
	}
	return load(t, spec, repeat, settings...)
}

func TestFigureRecordingGain(t *testing.T) {
	needFullRun(t)
	for _, r := range recordings {
		if r.rows != "" {
			continue
		}
		own, best := compare(t, r.String(), func(repeat int) datasets.Data { return r.load(t, "file snr_db=10", repeat) })
		if own.worst < 0 || own.mean < max(r.gain, best-0.5) {
			t.Errorf("%v gains %v; the target is %g dB, and the best baseline gains %.1f", r, own, r.gain, best)
		}
	}
}

// A recording's own noise counts as signal here, so removing it is a loss once less than that is added.
func TestFigureRecordingGainInLittleNoise(t *testing.T) {
	needFullRun(t)
	for _, r := range recordings {
		if r.rows != "" {
			continue
		}
		data := r.load(t, "file snr_db=20", 0)
		own, rival := stat.Mean(gains(t, phase.New(), data), nil), math.Inf(-1)
		for _, baseline := range baselines {
			rival = max(rival, stat.Mean(gains(t, baseline, data), nil))
		}
		if t.Logf("| %v | %.1f | %.1f |", r, own, rival); own < min(rival-0.5, 0) {
			t.Errorf("%v loses more than the best baseline", r)
		}
	}
}

func TestFigureRecordingReturns(t *testing.T) {
	for _, r := range recordings {
		x := r.load(t, "file", 0).Observed
		found := returns(t, phase.New(), x)
		right := percentAtPeriod(found.Lags, r.period)
		if right < r.lags {
			t.Errorf("%v: %.1f%% of the lags are near the period, and the target is %g%%", r, right, r.lags)
		}
		if *draws > 0 {
			rival := percentAtPeriod(returns(t, ellipsoid.New(), x).Lags, r.period)
			t.Logf("| %v | %.1f | %.1f | %s |", r, right, rival, chosen(found.Notes, "first phase"))
		}
	}
}

// labels returns the numbers in one column of a file of labels.
func labels(t *testing.T, name string, column int) (values []float64) {
	text, err := os.ReadFile(fixture.DataPath(t, "recordings/"+name))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Fields(string(text))[1:] {
		value, err := strconv.ParseFloat(strings.Split(line, ",")[column], 64)
		if err != nil {
			t.Fatal(err)
		}
		values = append(values, value)
	}
	return values
}

// An interval is matched by the lag at its first sample, or by the cycle that holds its middle.
func TestFigureLabelledIntervals(t *testing.T) {
	const strides = "walking_foot_204.8hz.strides.csv"
	beats := labels(t, "ecg_mitdb100_360hz.beats.csv", 0)
	for _, c := range []struct {
		recording
		starts, ends []float64
	}{
		{recording{file: "ecg_mitdb100_360hz.csv"}, beats[:len(beats)-1], beats[1:]},
		{recording{file: "walking_foot_204.8hz.csv"}, labels(t, strides, 0), labels(t, strides, 1)},
	} {
		matched := func(length func(start, end float64) float64) (count int) {
			for k, start := range c.starts {
				if math.Abs(length(start, c.ends[k])/(c.ends[k]-start)-1) <= 0.05 {
					count++
				}
			}
			return count
		}
		x := c.load(t, "file", 0).Observed
		byLag := func(method methods.ReturnTimer) int {
			lags := returns(t, method, x).Lags
			return matched(func(start, _ float64) float64 { return float64(lags[int(start)]) })
		}
		spans := cut(t, x).Spans
		lags, cycles := byLag(phase.New()), matched(func(start, end float64) float64 {
			if k := slices.IndexFunc(spans, func(s phase.Span) bool { return s.End > (start+end)/2 }); k >= 0 {
				return spans[k].End - spans[k].Start
			}
			return 0
		})
		if 10*min(lags, cycles) < 9*len(c.starts) {
			t.Errorf("%v: of %d intervals, lags match %d and cycles %d", c.recording, len(c.starts), lags, cycles)
		}
		if *draws > 0 {
			t.Logf("| %v | %d | %d | %d | %d |", c.recording, len(c.starts), lags, cycles, byLag(ellipsoid.New()))
		}
	}
}
