package recording_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"flowtopo/datasets/recording"
)

// tableOf makes 120 rows with a column for each letter of kinds: signal, seconds, milliseconds since 1970, index,
// wrapping counter, uneven ticks, constant, length of the three before, word, or nothing.
func tableOf(header, kinds string) string {
	if header != "" {
		header += "\n"
	}
	return header + lines(120, func(i int) string {
		cells := make([]string, len(kinds))
		for c, kind := range kinds {
			cells[c] = map[rune]string{
				's': fmt.Sprint(wave(i, c)), 't': fmt.Sprint(float64(i) / 100), 'e': fmt.Sprint(1700000000000 + 10*i),
				'i': fmt.Sprint(i), 'w': fmt.Sprint(i % 16), 'u': fmt.Sprint(7*i + i%3), 'c': "1", 'l': "walk",
				'm': fmt.Sprintf("%.2f", math.Hypot(wave(i, c-1), math.Hypot(wave(i, c-2), wave(i, c-3)))),
			}[kind]
		}
		return strings.Join(cells, ",")
	})
}

func TestDefaultChannels(t *testing.T) {
	for _, c := range []struct {
		header, kinds string
		want          []int
		rate          float64
	}{
		{"x,y", "ss", []int{0, 1}, 0},
		{"x,y", "ts", []int{0, 1}, 0},
		{"x,y,z,w", "ssss", []int{0, 1, 2, 3}, 0},
		{"t,x,y,z,w", "tssss", []int{1, 2, 3, 4}, 100},
		{"t,x,y,z,temperature", "tssss", []int{1, 2, 3}, 100},
		{"z,y,x", "sss", []int{2, 1, 0}, 0},
		{"T,p", "ss", []int{0, 1}, 0},
		{"a,dead,b", "scs", []int{0, 1, 2}, 0},
		{"sample", "s", []int{0}, 0},
		{"ramp", "t", []int{0}, 0},
		{"sample,counts", "is", []int{1}, 0},
		{",a,b", "iss", []int{1, 2}, 0},
		{"Unnamed: 0,a,label", "isl", []int{1}, 0},
		{"#,a,b", "iss", []int{1, 2}, 0},
		{"seq,id,a,b", "wcss", []int{2, 3}, 0},
		{"Aeg,a,b", "tss", []int{1, 2}, 100},
		{"a,b,Time", "sst", []int{0, 1}, 100},
		{"a,b,ticks_ms", "sse", []int{0, 1}, 100},
		{"time,dt,a", "tcs", []int{2}, 100},
		{"time,a,b,c,r", "tsssm", []int{1, 2, 3}, 100},
		{"time,a,b,Magnitude", "tsss", []int{1, 2}, 100},
		{"time,Absolute pressure (hPa)", "ts", []int{1}, 100},
		{"time,gFx,gFy,gFz,TgF", "tsssm", []int{1, 2, 3}, 100},
		{"time,wx,wy,wz,ax,ay,az,aT", "tssssssm", []int{4, 5, 6}, 100},
		{"gx,gy,gz,AX,AY,AZ", "ssssss", []int{3, 4, 5}, 0},
		{"GyroX,GyroY,GyroZ,AccX,AccY,AccZ", "ssssss", []int{3, 4, 5}, 0},
		{"xgyro,ygyro,zgyro,xacc,yacc,zacc", "ssssss", []int{3, 4, 5}, 0},
		{"GYRX,GYRY,GYRZ,ACCELX,ACCELY,ACCELZ", "ssssss", []int{3, 4, 5}, 0},
		{"acc1_x,acc2_x,acc1_y,acc2_y,acc1_z,acc2_z", "ssssss", []int{0, 2, 4}, 0},
		{"accuracy,userAcceleration.x,userAcceleration.y,userAcceleration.z", "ssss", []int{1, 2, 3}, 0},
		{"accelerometerAccelerationX(G),accelerometerAccelerationY(G),accelerometerAccelerationZ(G),lux",
			"ssss", []int{0, 1, 2}, 0},
		{"Zeit (s),Licht,Beschleunigung x (m/s²),Beschleunigung y (m/s²),Beschleunigung z (m/s²)", "tssss", []int{2, 3, 4}, 100},
		{"epoc (ms),elapsed (s),x-axis (g),y-axis (g),z-axis (g),lux", "etssss", []int{2, 3, 4}, 100},
		{"#timestamp [ms],w_RS_S_x [rad s^-1],a_RS_S_x [m s^-2],a_RS_S_y [m s^-2],a_RS_S_z [m s^-2]",
			"essss", []int{2, 3, 4}, 100},
		{",Gyroscope,,,Accelerometer,,\ntime,x,y,z,x,y,z", "tssssss", []int{4, 5, 6}, 100},
		{"X_Value,a,X_Value,b", "tsts", []int{1, 3}, 100},
		{"s_time_unix,a,b\nms,m/(s^2),m/(s^2)", "ess", []int{1, 2}, 100},
		{"", "cltsss", []int{3, 4, 5}, 100},
		{"", "css", []int{0, 1, 2}, 0},
		{"first,second", "ss", []int{0, 1}, 0},
		{"up,also", "ti", []int{0, 1}, 0},
		{"a,magnitude", "ss", []int{0}, 0},
		{"time,1,2", "tss", []int{1, 2}, 100},
		{"time,a,comment", "ts-", []int{1}, 100},
		{"", "s", []int{0}, 0},
		{"", "i", []int{0}, 0},
		{"", "sss", []int{0, 1, 2}, 0},
		{"", "ts", []int{1}, 100},
		{"", "itsss", []int{2, 3, 4}, 100},
		{"", "sssm", []int{0, 1, 2}, 0},
		{"", "ssu", []int{0, 1}, 0},
		{"", "lsse", []int{1, 2}, 100},
		{"", "wsssss", []int{1, 2, 3}, 0},
	} {
		t.Run(c.header+"/"+c.kinds, func(t *testing.T) {
			r := read(t, tableOf(c.header, c.kinds), recording.Options{})
			equal(t, "columns", r.Chosen, c.want)
			equal(t, "rows", r.Signal.Len(), 120)
			checkRate(t, r, c.rate, 0)
		})
	}
}

func TestDoubtfulChannelsAreReported(t *testing.T) {
	checkWarning(t, read(t, tableOf("", "sssss"), recording.Options{}),
		"columns 0, 1 and 2 (from 0) were taken; choose others with --columns")
	checkWarning(t, read(t, "a,b\n1,NaN\n3,NaN\n", recording.Options{}), `few or no numbers in the first rows: "b"`)
	checkWarning(t, read(t, "a,b,c\n1.5,2,\n3.5,1,\n", recording.Options{}), `few or no numbers in the first rows: "c"`)
	checkWarning(t, read(t, "a,b\nc,e\n1,2\n", recording.Options{}), "line 1 and line 2 could both be the names")
	checkWarning(t, read(t, strings.Repeat("0.5,", 99)+"1\n", recording.Options{}), "transpose")
	checkWarning(t, read(t, tableOf("k,b", "is"), recording.Options{}), `"k" rises steadily, so it was taken as a counter`)
	checkWarning(t, read(t, tableOf("a,b", "sss"), recording.Options{}), "line 1 was not taken as names")
	checkWarning(t, read(t, tableOf("t,a", "ts"), recording.Options{Columns: []string{"0"}}), "looks like a time")
}

func TestSlowSignalIsNoTime(t *testing.T) {
	content := lines(12_000, func(i int) string { return fmt.Sprint(math.Sin(float64(i)/4000), ",", wave(i, 0)) })
	_ = refuse(t, content, recording.Options{}, "column 0 rises like a time at first", "--columns")
	for _, columns := range [][]string{{"0", "1"}, {"1"}} {
		r := read(t, content, recording.Options{Columns: columns})
		equal(t, "time column", r.TimeColumn, -1)
		checkRate(t, r, 0, 0)
	}
}

func TestChosenColumnsAndRows(t *testing.T) {
	content := "time,Left (mV),2,b,b\n0,1,2,3,4\n1,5,6,7,8\n2,9,oops,11,12\n"
	r := read(t, content, recording.Options{Columns: []string{"4", " left", "2"}, Rows: recording.Rows{From: 1, To: 2}})
	equal(t, "values", r.Signal.Values, []float64{8, 5, 6})
	equal(t, "units", r.Units, []string{"", "mV", ""})
	equal(t, "twins", read(t, content, recording.Options{Columns: []string{"3", "4"}}).Signal.Channels, []string{"b", "b_4"})
	checkWarning(t, read(t, "a\n1\n5\n", recording.Options{Rows: recording.Rows{To: 9}}), "ends after the last of the 2 rows")

	for cause, options := range map[string]recording.Options{
		`did you mean "Left (mV)"`:   {Columns: []string{"left (V)"}},
		"from 0 to 4":                {Columns: []string{"5"}},
		"give the position":          {Columns: []string{"b"}},
		"named twice":                {Columns: []string{"1", "left"}},
		"dataset.rows 3: begins":     {Rows: recording.Rows{From: 3}, OptionPrefix: "dataset."},
		"holds no rows":              {Rows: recording.Rows{From: 2, To: 1}},
		"not FROM:TO":                {Rows: recording.Rows{From: -1}},
		"rate: -1 is too small":      {Rate: -1},
		"not one of none, linear":    {Fill: "cubic"},
		"--sheet is for workbooks":   {Sheet: "one"},
		`--encoding: "x" is unknown`: {Encoding: "x"},
	} {
		if err := refuse(t, content, options, cause); !errors.Is(err, recording.ErrOption) {
			t.Errorf("%v is not an ErrOption", err)
		}
	}
}
