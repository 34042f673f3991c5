package recording_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"flowtopo/datasets/recording"
)

// beside writes n rows of a time, a smooth channel "a" and another column.
func beside(n int, name string, other func(i int) any) string {
	return "time,a," + name + "\n" + lines(n, func(i int) string {
		return fmt.Sprint(float64(i)/50, ",", smooth(i, 0), ",", other(i))
	})
}

func TestLabelsAreNoChannels(t *testing.T) {
	checkLayouts(t, func(n int) []layout {
		const guessed = "taken as a label"
		return []layout{
			{beside(n, "Trigger (V)", func(i int) any { return float64(i/40%2*5) + wave(i, 0)/100 }), "a", 50, ""},
			{beside(n, "Stim", func(i int) any { return float64(i/40%2*5) + wave(i, 0)/100 }), "a", 50, ""},
			{beside(n, "activity", func(i int) any { return i / 700 }), "a", 50, ""},
			{beside(n, "class", func(i int) any { return i * i % 5 }), "a", 50, ""},
			{beside(n, "subject", func(int) any { return 17 }), "a", 50, ""},
			{beside(n, "sensor", func(int) any { return 3 }), "a", 50, ""},
			{beside(n, "event_code", func(i int) any { return i / 99 * max(1-i%99, 0) }), "a", 50, ""},
			{beside(n, "aux", func(i int) any { return 3.3 * float64(i/100%2) }), "a", 50, guessed},
			{beside(n, "y", func(i int) any { return i / 300 % 3 }), "a", 50, guessed},
			{beside(n, "y", func(i int) any { return i / 2500 }), "a", 50, guessed},
			{beside(n, "late", func(i int) any { return i / 2500 }), "a", 50, guessed},
			{strings.TrimPrefix(beside(n, "", func(i int) any { return i / 300 % 3 }), "time,a,\n"), "column1", 50, guessed},
		}
	}, 3000)
	for name, values := range map[string]func(int) any{
		"marker": func(i int) any { return smooth(i, 1) },
		"sensor": func(i int) any { return math.Round(500 + 9*smooth(i, 1)) },
		"state":  func(i int) any { return smooth(i, 1) },
		"acc_y":  func(i int) any { return i / 200 },
		"T (°C)": func(i int) any { return 20 + i/100 },
	} {
		r := read(t, beside(500, name, values), recording.Options{})
		equal(t, name, r.Chosen, []int{1, 2})
		equal(t, name, r.Signal.Len(), 500)
	}
	scan := strings.Replace(beside(500, "y", func(i int) any { return i / 200 }), ",a,", ",x,", 1)
	equal(t, "a y beside an x", read(t, scan, recording.Options{}).Chosen, []int{1, 2})
	alone := "time,trigger\n" + lines(300, func(i int) string { return fmt.Sprint(float64(i)/50, ",", i/50%2) })
	equal(t, "a label alone", read(t, alone, recording.Options{}).Chosen, []int{1})
	equal(t, "a signal called time", read(t, "drive_end_time,fan_end_time\n"+fill(99, "$A,$B"), recording.Options{}).Chosen,
		[]int{0, 1})
}

// inTurns writes n rows for each of some forms, so many of one before the next.
func inTurns(n, burst int, forms ...string) string {
	var rows [][]string
	for _, form := range forms {
		rows = append(rows, strings.SplitAfter(fill(n, form), "\n"))
	}
	var text strings.Builder
	for i := 0; i < n; i += burst {
		for _, own := range rows {
			text.WriteString(strings.Join(own[i:min(i+burst, n)], ""))
		}
	}
	return text.String()
}

func TestInterleavedSensors(t *testing.T) {
	checkLayouts(t, func(n int) []layout {
		return []layout{
			{"time,sensor_id,a,b\n" + inTurns(n, 1, "$T,1,$A,$B", "$T,2,$B,$C"), "a,b", 50, `--where "sensor_id=VALUE"`},
			{"node,time,a\n" + inTurns(n, 1, "7,$T,$A", "8,$T,$A", "9,$T,$B"), "a", 50, "3 sources"},
			{"time;device;a\n" + inTurns(n, 10, "$K;left;$A", "$K;right;$B"), "a", 50, `"left", "right"`},
			{"foot,a,b\n" + inTurns(n, 1, "L,$A,$B", "R,$C,$A"), "a,b", 0, `"foot"`},
			{"time,imu,a\n" + inTurns(n, 1, "$T,0,$A", "$T,1,$A"), "a", 50, `"imu"`},
			{"time,src,a\n" + inTurns(n, 1, "$T,101,$A", "$T,102,$B", "$T,103,$C"), "a", 50, `"src"`},
			{"time,foot,a\n0,ft,1\n" + inTurns(n, 1, "$T,left,$A", "$T,right,$B"), "a", 50, `: "left", "right", "ft"`},
			{"time,kind,a,b,c\n" + inTurns(n, 1, "$T,acc,$A,$B,", "$T,temp,,,$C"), "a,b", 50, `"kind"`},
			{inTurns(n, 1, "$T,1,$A,$B", "$T,2,$C,$A"), "column2,column3", 50, "take turns"},
			{inTurns(n, 1, "id:1 a:$A", "id:2 a:$C"), "a", 0, `"id"`},
			{inTurns(n, 1, `{"time":"$T","sensor":"Acc","a":"$A"}`, `{"time":"$T","sensor":"Gyro","a":"$C"}`), "a", 50, `"sensor"`},
		}
	}, 100, 2100)
	content := "time,id,a\n" + inTurns(50, 1, "$T,1,$C", "$T,2,$A")
	r := read(t, content, recording.Options{Where: "ID=2.0"})
	checkSmooth(t, r, 50)
	checkWarning(t, r, "")
	equal(t, "all rows", read(t, content, recording.Options{Where: "all"}).Signal.Len(), 100)
	_ = refuse(t, content, recording.Options{Where: "id=3"}, `no row has "id=3"`)
	_ = refuse(t, content, recording.Options{Where: "2"}, "COLUMN=VALUE")

	stacked := "subject,a\n" + inTurns(2100, 2100, "s1,$C", "s2,$A")
	checkWarning(t, read(t, stacked, recording.Options{}), `"subject" changes, first at data row 2100`)
	checkSmooth(t, read(t, stacked, recording.Options{Where: "subject=s2"}), 2100)
	phases := beside(400, "phase", func(i int) any { return []string{"stance", "swing"}[i/9%2] })
	checkSmooth(t, read(t, phases, recording.Options{}), 400)
}

func TestATimeColumnForEachChannel(t *testing.T) {
	for _, c := range []struct {
		names, form, end string // the slow clock S and its channel V are replaced by end after 300 rows
		slow             string
	}{
		{"X[s],EMG,X[s],ACC", "F,E,S,V", "", "ACC"},
		{"X[s],EMG,X[s],ACC", "F,E,S,V", "0", "ACC"},
		{"EMG,time,ACC,time", "E,F,V,S", "", "ACC"},
		{"time_emg,time_acc,acc,emg", "F,S,V,E", "NaN", "acc"},
		{"t1,a,b,t2,c", "F,E,E,S,V", "", "c"},
		{"", "F,E,S,V", "", "3"},
	} {
		content := c.names + "\n" + lines(2500, func(i int) string {
			slow, value := fmt.Sprintf("%.6f", float64(i)/148), fmt.Sprint(smooth(i, 0))
			if i >= 300 {
				slow, value = c.end, c.end
			}
			return strings.NewReplacer("F", fmt.Sprint(float64(i)/2000), "E", fmt.Sprint(wave(i, 0)), "S", slow, "V",
				value).Replace(c.form)
		})
		t.Run(c.names, func(t *testing.T) {
			r := read(t, content, recording.Options{Columns: []string{c.slow}})
			checkSmooth(t, r, 300)
			checkRate(t, r, 148, 1e-9)
			checkWarning(t, r, "")
			r = read(t, content, recording.Options{})
			equal(t, "rows", r.Signal.Len(), 2500)
			checkRate(t, r, 2000, 1e-9)
			checkWarning(t, r, "(148 Hz)")
			_ = refuse(t, content, recording.Options{Columns: []string{fmt.Sprint(r.Chosen[0]), c.slow}}, "not sampled together")
		})
	}
	checkSmooth(t, read(t, "time,a,device_time,b\n"+fill(99, "$T,$A,$M,$B"), recording.Options{}), 99)
	equal(t, "one rate", read(t, "time,a,device_time,b\n"+fill(99, "$T,$A,$M,$B"), recording.Options{}).Signal.Dim(), 2)
}

func TestRangesOfColumns(t *testing.T) {
	content := tableOf("time,n,a,b-c,d,e,label", "tissssc")
	for list, want := range map[string][]int{
		"all": {2, 3, 4, 5, 6}, "2-4": {2, 3, 4}, "2:4": {2, 3}, "4-": {4, 5, 6}, "5:,2": {5, 6, 2}, "a-d": {2, 3, 4},
		"b-c": {3}, "b-c-e": {3, 4, 5},
	} {
		equal(t, list, read(t, content, recording.Options{Columns: strings.Split(list, ",")}).Chosen, want)
	}
	for list, cause := range map[string]string{"2-7": "from 0 to 6", "4-2": "no columns", "2-3,3": "twice", "a-z": "unknown"} {
		_ = refuse(t, content, recording.Options{Columns: strings.Split(list, ",")}, cause)
	}
	equal(t, "unnamed", read(t, fill(50, "$T $A $B $C $A"), recording.Options{Columns: []string{"all"}}).Chosen,
		[]int{1, 2, 3, 4})
}

// sortedCircle has points on either half of a circle, in the order of their first coordinate.
func sortedCircle(names string, left float64, more string) string {
	return names + lines(120, func(i int) string {
		x := float64(i)/59.5 - 1
		return fmt.Sprintf("%.5f,%.5f", x+1+left, math.Copysign(math.Sqrt(max(1-x*x, 0)), wave(i, 1))) +
			strings.ReplaceAll(more, "Z", fmt.Sprintf("%.5f", x*x))
	})
}

func TestPointsKeepTheirCoordinates(t *testing.T) {
	const coordinate, time = "taken as a coordinate", "taken as a time"
	for _, c := range []struct {
		content string
		use     recording.Use
		want    []int
		warning string
	}{
		{sortedCircle("", -1, ""), recording.Series, []int{0, 1}, coordinate},
		{sortedCircle("", 0, ""), recording.Series, []int{1}, time},
		{sortedCircle("", 0, ""), recording.SeriesOrCloud, []int{0, 1}, coordinate},
		{sortedCircle("u,v,w\n", 3, ",Z"), recording.Cloud, []int{0, 1, 2}, coordinate},
		{fill(99, "$T $A"), recording.Cloud, []int{0, 1}, coordinate},
		{fill(99, "$T $A"), recording.SeriesOrCloud, []int{1}, time},
		{fill(99, "$T $A $B"), recording.Cloud, []int{1, 2}, time},
		{"t,a,b\n" + fill(99, "$T,$A,$B"), recording.Cloud, []int{1, 2}, ""},
		{tableOf("", "sssmss"), recording.Cloud, []int{0, 1, 2, 3, 4, 5}, ""},
		{tableOf("", "isssss"), recording.SeriesOrCloud, []int{1, 2, 3, 4, 5}, ""},
		{fill(99, "$A $B $C $A"), recording.SeriesOrCloud, []int{0, 1, 2}, "--columns all"},
	} {
		r := read(t, c.content, recording.Options{Use: c.use})
		equal(t, c.content[:30], r.Chosen, c.want)
		checkWarning(t, r, c.warning)
	}
	all := recording.Options{Use: recording.Cloud, Columns: []string{"all"}}
	equal(t, "all", read(t, fill(99, "$T $A $B"), all).Chosen, []int{0, 1, 2})
}

func TestMatrixOfDistances(t *testing.T) {
	matrix := func(n int, label string, at func(i, j int) float64) string {
		row := func(cell func(j int) string) string {
			return strings.ReplaceAll(strings.TrimSpace(lines(n, cell)), "\n", ",")
		}
		names, lead := "", func(int) string { return "" }
		if label != "" {
			lead = func(i int) string { return fmt.Sprintf(label, i) + "," }
			names = "," + row(func(j int) string { return fmt.Sprintf(label, j) }) + "\n"
		}
		return names + lines(n, func(i int) string { return lead(i) + row(func(j int) string { return fmt.Sprint(at(i, j)) }) })
	}
	onALine := func(i, j int) float64 { return math.Abs(float64(i-j)) / 2 }
	upper := func(i, j int) float64 { return max(float64(j-i), 0) }
	cloud := recording.Options{Use: recording.Cloud}
	for _, content := range []string{
		matrix(30, "", onALine), matrix(30, "p%d", onALine), matrix(30, "%d", onALine), matrix(5, "", upper),
		matrix(700, "", onALine),
	} {
		r := read(t, content, cloud)
		if !r.Distances || r.Signal.Len() != r.Signal.Dim() || r.Signal.At(0)[0] != 0 {
			t.Errorf("%.40q: %d by %d, distances %v, warnings %q", content, r.Signal.Len(), r.Signal.Dim(), r.Distances, r.Warnings)
		}
	}
	checkWarning(t, read(t, matrix(30, "", onALine), recording.Options{}), "matrix of distances")
	similar := matrix(30, "", func(i, j int) float64 { return math.Cos(float64(i - j)) })
	checkWarning(t, read(t, similar, cloud), "symmetric matrix")
	checkWarning(t, read(t, matrix(12, "", smooth), cloud), "")
	cloud.Columns = []string{"all"}
	equal(t, "as points", read(t, matrix(30, "", onALine), cloud).Distances, false)
}

func TestRateFromRoundedTimes(t *testing.T) {
	rates := []float64{30, 59.94, 128, 204.8, 360, 900, 1024, 1050, 1925.926, 12_000, 22_050, 44_100, 48_000, 96_000}
	for _, rate := range rates {
		for _, form := range []string{"%.2f", "%.3f", "%.4f", "%.5f", "%.6f", "%.8f", "%.6g", "%.4e", "float32", "gap", "Unix"} {
			decimals := slices.Index([]string{"%.2f", "%.3f", "%.4f"}, form) + 2
			if decimals > 1 && rate > 13*math.Pow10(decimals) { // too few ticks in these rows
				continue
			}
			r := read(t, timed("time", 3000, func(i int) string {
				switch seconds := float64(i) / rate; form {
				case "float32":
					return fmt.Sprint(float32(seconds + 1))
				case "gap":
					return fmt.Sprintf("%.6f", float64(i+i/1000*77)/rate)
				case "Unix":
					return fmt.Sprint(1.7e9 + seconds)
				default:
					return fmt.Sprintf(form, seconds)
				}
			}), recording.Options{})
			if !(math.Abs(r.Signal.Rate/rate-1) < 1e-4) {
				t.Errorf("%v Hz as %s: %v", rate, form, r.Signal.Rate)
			}
		}
	}
	r := read(t, timed("time", 500, func(i int) string { return fmt.Sprintf("%.6f", float64(i)/12_000) }), recording.Options{})
	checkRate(t, r, 12_000, 0)
	checkWarning(t, r, "")

	lost := 0 // rows that are lost at random are no rounding
	r = read(t, timed("time", 3000, func(i int) string {
		if wave(i*i, 0) > 8.99 {
			lost++
		}
		return fmt.Sprintf("%.3f", float64(i+lost)/1000)
	}), recording.Options{})
	checkRate(t, r, 1000, 0)
	equal(t, "gaps", r.Gaps, lost)
}

func TestAUnitThatSpacesSplitOffStaysWithItsName(t *testing.T) {
	content := "time (ms)\ta (g)\tb\tc\td\n" + lines(200, func(i int) string {
		return fmt.Sprintf("%g ms\t%g g\t%g\t%g\t%g", float64(i)/2, smooth(i, 0), smooth(i, 1), smooth(i, 2), smooth(i, 3))
	})
	r := read(t, content, recording.Options{})
	equal(t, "time", r.Columns[r.TimeColumn].Heading, "time (ms)")
	equal(t, "channels", r.Signal.Channels, []string{"a", "b", "c", "d"})
	equal(t, "units", r.Units, []string{"g", "", "", ""})
	checkRate(t, r, 2000, 1e-9)
}
