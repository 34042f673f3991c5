package recording_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"flowtopo/datasets/recording"
)

func timed(name string, rows int, stamp func(i int) string) string {
	return name + ";a\n" + lines(rows, func(i int) string { return fmt.Sprint(stamp(i), ";", wave(i, 0)) })
}

// Every layout crosses midnight from the 1st to the 2nd of February, which reads as well the other way round.
func TestDates(t *testing.T) {
	start := time.Date(2024, 2, 1, 23, 59, 59, 0, time.FixedZone("CET", 3600))
	for _, layout := range []string{
		"2006-01-02 15:04:05.000", "2006-01-02T15:04:05.999999999Z07:00", "2006-01-02 15:04:05,000",
		"2006/01/02 15:04:05.00 -0700",
		"02/01/2006 15:04:05.000", "1/2/2006 3:04:05.000 PM", "02.01.06 15:04:05,000", "2 Jan 2006 15:04:05.000 MST",
		"02-Jan-2006 15:04:05.000", "January 2, 2006 15:04:05.000", "Mon Jan _2 15:04:05.000 2006", "20060102T150405.000",
		"2006-01-02_15:04:05.000", "15:04:05.000", "04:05.00", "[15:04:05.000 02/01/2006]", "2006-01-02T15.04.05.000",
	} {
		t.Run(layout, func(t *testing.T) {
			stamp := func(i int) string { return start.Add(time.Duration(i) * 20 * time.Millisecond).Format(layout) }
			r := read(t, timed("when", 100, stamp), recording.Options{})
			checkRate(t, r, 50, 0)
			checkWarning(t, r, "")
			if !strings.Contains(written(t, r), stamp(99)) {
				t.Errorf("%s is not written back", stamp(99))
			}
		})
	}
}

func TestTimeColumns(t *testing.T) {
	number := func(format string, start, step float64) func(int) string {
		return func(i int) string { return fmt.Sprintf(format, start+step*float64(i)) }
	}
	whole := func(start, step int64) func(int) string {
		return func(i int) string { return fmt.Sprint(start + step*int64(i)) }
	}
	for _, c := range []struct {
		name            string
		stamp           func(int) string
		rate, tolerance float64
		warning         string
	}{
		{"time", number("%g", -1, 0.125), 8, 0, ""},
		{"time", number("%.4f", 1.7e9, 0.001), 1000, 0, ""},
		{"time", whole(1.7e12, 4), 250, 0, ""},
		{"time", whole(1.7e15, 125), 8000, 0, ""},
		{"time", whole(1.7e18+1, 100), 1e7, 0, ""},
		{"time", whole(1.7e9, 86400), 1.0 / 86400, 1e-8, ""},
		{"time_ms", whole(0, 1), 1000, 0, ""},
		{"millis", whole(5, 20), 50, 0, ""},
		{"Time [µs]", whole(0, 500), 2000, 0, ""},
		{"t/ms", whole(0, 5), 200, 0, ""},
		{"Time in min", whole(0, 1), 1.0 / 60, 1e-8, ""},
		{"timeNanos", whole(1.2e12, 1e7), 100, 0, ""},
		{"time;a\n(ms)", whole(0, 1), 1000, 0, ""},
		{"date", number("%.9f", 45365.4, 1.0/86400), 1, 1e-4, ""},
		{"time", func(i int) string { return fmt.Sprintf("2019-08-06 10:25:%02d:%03d", i/50, i%50*20) }, 50, 0, ""},
		{"time", func(i int) string { return fmt.Sprintf("0 days 00:00:%06.3f", float64(i)/50) }, 50, 0, ""},
		{"day", func(i int) string { return time.Date(2024, 1, 1+i, 0, 0, 0, 0, time.UTC).Format("02/01/2006") },
			1.0 / 86400, 1e-8, ""},
		{"time", whole(0, 10), 100, 0, "taken as ms"},
		{"timestamp", whole(49105962326000, 5e7), 20, 0, "taken as ns"},
		{"# rate: 100 Hz\nSampleTimeFine", whole(123456, 100), 100, 0, ""},
		{"# rate: 100 Hz\ntime (s)", number("%g", 0, 0.5), 2, 0, "the header says 100 Hz"},
		{"time", number("%.3f", 0, 1.0/128), 128, 1e-3, ""},
		{"time", number("%.3f", 0, 1.0/30), 30, 1e-3, ""},
		{"time", number("%.3f", 0, 1.0/400), 400, 2e-3, ""},
		{"time", number("%.3f", 0, 1.0/800), 800, 2e-3, "uneven"},
		{"time", func(i int) string { return fmt.Sprintf("10:00:%02d", (i+7)/25) }, 25, 0, "repeated"},
		{"time", func(i int) string { return fmt.Sprint(float64(i/4)*0.04 + float64(i%4)*1e-4) }, 100, 0.02, "uneven"},
		{"time", func(i int) string { return fmt.Sprint(float64(i+i/200*50) / 100) }, 100, 0,
			"2 gaps in time, first before data row 200"},
		{"time", func(i int) string { return fmt.Sprint(float64(i%300) / 100) }, 100, 0,
			"steps back in 1 row, first at data row 300"},
		{"time", number("%.2f", 9, -0.01), 100, 0, "runs backwards"},
		{"time", whole(0, 0), 0, 0, "gives no rate"},
		{"time", func(i int) string { return fmt.Sprint("week ", i) }, 0, 0, "gives no rate"},
		{"counter", func(i int) string { return fmt.Sprint(i + i/400) }, 0, 0,
			`1 gap in the counter "counter", first before data row 400`},
	} {
		t.Run(c.name+"/"+c.stamp(1), func(t *testing.T) {
			r := read(t, strings.Replace(timed(c.name, 500, c.stamp), "(ms);a", "(ms);(V)", 1), recording.Options{})
			equal(t, "channels", r.Signal.Channels, []string{"a"})
			checkRate(t, r, c.rate, c.tolerance)
			checkWarning(t, r, c.warning)
		})
	}
}

func TestDateAndTimeApart(t *testing.T) {
	body := lines(40, func(i int) string { return fmt.Sprintf("2024-03-14 10:00:%04.1f %v", float64(i)/2, wave(i, 0)) })
	apart := "date time a\n" + body
	for _, content := range []string{apart, "time a\n" + body, strings.ReplaceAll(apart, " ", ",")} {
		r := read(t, content, recording.Options{})
		equal(t, "channels", r.Signal.Channels, []string{"a"})
		checkRate(t, r, 2, 0)
	}
}

func TestRateInThePreamble(t *testing.T) {
	for line, want := range map[string]float64{
		"# Sampling rate: 204.8 Hz": 204.8, "Sample Rate (Hz),50": 50, "%Sample Rate = 250 Hz": 250, "fs=1e3": 1000,
		"; Sample Rate 8000": 8000, "SamplingFrequency;44,1 kHz": 44100, "Abtastrate: 12,5 Hz": 12.5, "Rate,100": 100,
		"Sampling rate [kHz]: 2": 2000, "Sample rate: 1,000 Hz": 1000, "# Sampling Rate (Hz):= 1000.00": 1000,
		"Sample interval: 4 ms": 250, "Interval=\t0.001 s": 1000, "dt = 0.02": 50, "0.5 msec/sample": 2000,
		"Recorded at 25Hz, filter off": 25, "Low-pass filter: 20 Hz\nData rate: 200": 200, `# {"sample_rate": 64}`: 64,
		"Low-pass filter: 20 Hz": 0, "50 Hz notch": 0, "Low-pass filtered at 20 Hz": 0, "Baud rate: 9600": 0, "Heart rate: 60": 0,
		"Cutoff frequency: 5 Hz": 0, "Sample rate: 0": 0, "Interval: 10": 0, "Messrate,512 Hertz": 512,
	} {
		for _, header := range []string{"a,b,c", ""} {
			r := read(t, line+"\n"+tableOf(header, "sss"), recording.Options{})
			if math.Abs(r.Signal.Rate-want) > 1e-9 || r.Signal.Len() != 120 {
				t.Errorf("%q over %q: %d rows at %v Hz, want 120 at %v", line, header, r.Signal.Len(), r.Signal.Rate, want)
			}
		}
	}
}

func TestRateOptions(t *testing.T) {
	content := timed("time", 10, func(i int) string { return fmt.Sprint(10 * i) })
	r := read(t, content, recording.Options{TimeUnit: "s"})
	checkRate(t, r, 0.1, 0)
	checkWarning(t, r, "")
	r = read(t, content, recording.Options{Rate: 7})
	checkRate(t, r, 7, 0)
	checkWarning(t, r, "")
	checkWarning(t, read(t, content, recording.Options{Rate: 7, TimeUnit: "s"}), "only relabels")
}

func TestATimeUnitWithNothingToApplyToIsReported(t *testing.T) {
	clock := timed("time", 10, func(i int) string { return fmt.Sprintf("12:00:%02d", i) })
	for content, rate := range map[string]float64{clock: 1, "a,b\n3,1\n1,5\n2,0\n": 0} {
		r := read(t, content, recording.Options{TimeUnit: "ms"})
		checkRate(t, r, rate, 0)
		checkWarning(t, r, "changes nothing")
	}
}

func TestFill(t *testing.T) {
	r := read(t, "t,a,b\n0,,1\n1,2,x\n4,,9\n5,10,NaN\n", recording.Options{Fill: recording.FillLinear})
	equal(t, "values", r.Signal.Values, []float64{2, 1, 2, 3, 8, 9, 10, 9})
	checkWarning(t, r, `filled 2 missing values of column "a", first at data row 0`)

	gap := "time,a\n0,1\n0.5,7\n,3\n1.5,4\n"
	_ = refuse(t, gap, recording.Options{}, `line 4, column "time"`)
	checkRate(t, read(t, gap, recording.Options{Fill: recording.FillLinear}), 2, 0)
	_ = refuse(t, "a,b\n1,\n2,\n", recording.Options{Columns: []string{"b"}, Fill: recording.FillLinear},
		"no values to fill from")
}

func TestResample(t *testing.T) {
	for _, c := range []struct {
		name, content string
		rate          float64
		want          string
	}{
		{"gap", "t,a\n1,0\n1.5,1\n2,4\n3,8\n", 0, "t,a\n1,0\n1.5,1\n2,4\n2.5,6\n3,8\n"},
		{"rounding", "t,a\n0.01,0.195\n0.02,0.389\n0.03,0.565\n", 0, "t,a\n0.01,0.195\n0.02,0.389\n0.03,0.565\n"},
		{"new rate", "t (ms),a\n0,0\n10,2\n20,0\n", 200, "t (ms),a\n0,0\n5,1\n10,2\n15,1\n20,0\n"},
		{"nanoseconds", "time,a\n1700000000000000001,0\n1700000000000000003,4\n", 1e9,
			"time,a\n1700000000000000001,0\n1700000000000000002,2\n1700000000000000003,4\n"},
		{"dates", "t,a\n10:00:00,0\n10:00:01,2\n10:00:03,4\n", 0, "time (s),a\n0,0\n1,2\n2,3\n3,4\n"},
		{"shared times", "t (s),a\n0,5\n0,1\n1,7\n1,3\n2,9\n2,2\n", 0, "t (s),a\n0,5\n0.5,1\n1,7\n1.5,3\n2,9\n2.5,2\n"},
		{"stated rate", "# 2 Hz\na\n0\n4\n2\n", 4, "a\n0\n2\n4\n3\n2\n"},
	} {
		equal(t, c.name, written(t, read(t, c.content, recording.Options{Resample: true, Rate: c.rate})), c.want)
	}
	resample := recording.Options{Resample: true}
	_ = refuse(t, "a\n1\n5\n", resample, "needs a time column")
	_ = refuse(t, "time,a\n0,1\n1,5\n2,5\n1,2\n2,1\n", resample, "steps back at data row 3")
	_ = refuse(t, "time,a\n0,1\n1,5\n2,5\n1e12,2\n", resample, "more than the limit")
	checkWarning(t, read(t, "time,a\n0,1\n1,5\n2,5\n", recording.Options{Resample: true, Rate: 0.5}), "aliased")
}

func TestWriteCSV(t *testing.T) {
	for content, want := range map[string]string{
		"time,x (g)\n1679068247354694101,0.10\n": "time,x (g)\n1679068247354694101,0.1\n",
		"x,n\n1e-7,1\n0,2\n":                     "x\n1e-07\n0\n",
		"Zeit;a, b\n-0,010;1,5\n0,000;2500000\n": "Zeit,\"a, b\"\n-0.010,1.5\n0.000,2500000\n",
		"t,a\nms,V\n0,1\n1,5\n":                  "t (ms),a\n0,1\n1,5\n",
		"10:00:00,5;1\n10:00:01,0;2\n":           "time,column1\n\"10:00:00,5\",1\n\"10:00:01,0\",2\n",
		"time,=1+1,@a,-b,a;=1\n=cmd(),1,2,3,4\n": "time,'=1+1,'@a,'-b,\"a;=1\"\n'=cmd(),1,2,3,4\n",
		"\"a\n(g)\",\"b\x1b[2J\"\n1,2\n":         "a (g),b [2J\n1,2\n",
	} {
		equal(t, content, written(t, read(t, content, recording.Options{})), want)
	}
	r := read(t, "time,a\n0,1\n1,5\n", recording.Options{})
	if err := r.WriteCSV(new(strings.Builder), r.Signal.Slice(0, 1)); err == nil {
		t.Error("wrote one sample beside two times")
	}
}

func TestDurationsPassWholeDays(t *testing.T) {
	for _, stamps := range [][]string{
		{"23:59:58", "23:59:59", "1 day, 0:00:00", "1 day, 0:00:01"},                     // Python
		{"-1 days +23:59:58", "-1 days +23:59:59", "0 days 00:00:00", "0 days 00:00:01"}, // pandas
	} {
		r := read(t, timed("when", len(stamps), func(i int) string { return stamps[i] }), recording.Options{})
		checkRate(t, r, 1, 0)
		checkWarning(t, r, "")
	}
}
