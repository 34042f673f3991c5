package recording_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"flowtopo/datasets/recording"
)

// smooth is a value of four decimals that follows a cycle, as a sampled signal does.
func smooth(row, channel int) float64 {
	return math.Round(1e4*(math.Sin(float64(row)/7+float64(channel))+0.3*math.Cos(float64(row*(channel+2))/11))) / 1e4
}

// fill writes n lines of a form in which A, B and C stand for three channels, T for seconds at 50 Hz, M for
// milliseconds, K for a clock and N for the row's number, each after a $.
func fill(n int, form string) string {
	return lines(n, func(i int) string {
		parts := strings.Split(form, "$")
		for k, part := range parts[1:] {
			switch letter := part[0]; letter {
			case 'T':
				part = fmt.Sprintf("%.2f", float64(i)/50)
			case 'M':
				part = fmt.Sprint(20*i + 500)
			case 'K':
				part = fmt.Sprintf("09:%02d:%06.3f", i/3000, float64(i%3000)/50)
			case 'N':
				part = fmt.Sprint(i + 1)
			default:
				part = fmt.Sprintf("%.4f", smooth(i, int(letter-'A')))
			}
			parts[k+1] = part + parts[k+1][1:]
		}
		return strings.Join(parts, "")
	})
}

// layout is a file that holds n rows of the first few smooth channels.
type layout struct {
	content, names string // the names are set off by commas
	rate           float64
	warning        string
}

func checkLayouts(t *testing.T, layouts func(n int) []layout, sizes ...int) {
	for _, n := range sizes {
		for i, c := range layouts(n) {
			t.Run(fmt.Sprintf("%d/%d %.40q", n, i, c.content), func(t *testing.T) {
				r := read(t, c.content, recording.Options{})
				equal(t, "channels", strings.Join(r.Signal.Channels, ","), c.names)
				checkSmooth(t, r, n)
				checkRate(t, r, c.rate, 1e-9)
				checkWarning(t, r, c.warning)
			})
		}
	}
}

func checkSmooth(t *testing.T, r *recording.Recording, rows int) {
	t.Helper()
	x := r.Signal
	equal(t, "rows", x.Len(), rows)
	for i, got := range x.Values {
		if want := smooth(i/x.Dim(), i%x.Dim()); got != want {
			t.Fatalf("row %d of %s is %v, want %v; warnings %q", i/x.Dim(), x.Channels[i%x.Dim()], got, want, r.Warnings)
		}
	}
}

func commas(text string) string { return strings.ReplaceAll(text, ".", ",") }

func preambles(n int) []layout {
	const labChart = "Interval=\t20 ms\nExcelDateTime=\t4.3e+004\t01/02/2020 10:00:00\n" +
		"TimeFormat=\tStartOfBlock\nDateFormat=\t\n"
	const biopac = "run.acq\n20 msec/sample\n2 channels\nPulse\nVolts\nBelt\nmV\n"
	const trc = "PathFileType\t4\t(X/Y/Z)\tx.trc\nDataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\tOrigDataRate\n" +
		"50.0\t100\t9\t1\tmm\t100\n"
	count := fmt.Sprint(n)
	return []layout{
		{"Name,Trial\nSample Rate,50 hertz\n\nLead,Lead I\nUnit,µV\n\n" + commas(fill(n, "$A")), "column0", 50, ""},
		{"Device,Watch\nSample Rate,50 hertz\nUnit,µV\n" + commas(fill(n, "$A")), "column0", 50, ""},
		{"Gerät;Uhr\nAbtastrate;50 Hz\n\nEKG\n" + commas(fill(n, "$A")), "EKG", 50, ""},
		{"Date,2020-01-01\nSite,Lab\n" + commas(fill(n, "$A")), "column0", 0, "decimal marks"},
		{"Date,2020-01-01\n" + commas(fill(n, "\"$A\"")), "column0", 0, ""},

		{biopac + "CH1\tCH2\t\n" + count + "\t" + count + "\t\n" + fill(n, "$A\t$B\t"), "CH1 Pulse,CH2 Belt", 50,
			"number of samples"},
		{biopac + "sec,CH1,CH2,\n," + count + "," + count + ",\n" + fill(n, "$T,$A,$B,"), "CH1 Pulse,CH2 Belt", 50,
			"number of samples"},
		{"a;b;c\n900000;900000;450000\n" + commas(fill(n, "$A;$B;$C")), "a,b,c", 0, "number of samples"},
		{count + "\n" + fill(n, "$A"), "column0", 0, "number of samples"},
		{"ecg\n" + count + "\n" + fill(n, "$A"), "ecg", 0, "number of samples"},
		{count + " 2\n" + fill(n, "$A $B"), "column0,column1", 0, "number of samples"},
		{count + " 3\n" + fill(n, "$A $B $C"), "column0,column1,column2", 0, "line 1"},

		{labChart + "ChannelTitle=\tPulse\tBelt\nRange=\t2.000 V\t10.000 V\n" + fill(n, "$T\t$A\t$B"), "Pulse,Belt", 50, ""},
		{labChart + "ChannelTitle=\tFinger Pulse\nRange=\t500.0 mV\n" + fill(n, "$T\t$A"), "Finger Pulse", 50, ""},
		{labChart + "ChannelTitle=\ta\tb\tc\nRange=\t2 V\t2 V\t2 V\nUnitName=\t*\tmmHg\t*\nTopValue=\t*\t250 mmHg\t*\n" +
			fill(n, "$A\t$B\t$C"), "a,b,c", 50, ""},
		{"ChannelTitle=\tPulse\tBelt\nRange=\t2\t10\n" + fill(n, "$T\t$A\t$B"), "Pulse,Belt", 50, ""},
		{"Channel names: Pulse, Belt\nGain: 2, 5\n" + fill(n, "$T,$A,$B"), "Pulse,Belt", 50, ""},
		{"Name,Pulse,Belt\nUnit,V,V\nRange,2 V,10 V\nCoupling,AC,DC\n" + fill(n, "$T,$A,$B"), "Pulse,Belt", 50, ""},
		{"time,Pulse,Belt\nRange:,2,10\n" + fill(n, "$T,$A,$B"), "Pulse,Belt", 50, ""},
		{"Pulse\tBelt\n" + fill(n, "$T\t$A\t$B"), "Pulse,Belt", 50, ""},
		{"Pulse,Belt\n-,\n" + fill(n, "$A,$B"), "Pulse,Belt", 0, ""},
		{"Name: Trial\n" + fill(n, "$T,$A"), "column1", 50, ""},

		{trc + "Frame#\tTime\tL.Heel\n\t\tX1\tY1\tZ1\n\n" + fill(n, "$N\t$T\t$A\t$B\t$C"), "L.Heel X,L.Heel Y,L.Heel Z", 50, ""},
		{trc + "Frame#\tTime\tToe\t\t\t\n\t\tX1\tY1\tZ1\t\n" + fill(n, "$N\t$T\t$A\t$B\t$C\t"), "Toe X,Toe Y,Toe Z", 50, ""},
		{"Frame,Time,Toe,,\n,,X,Y,Z\n" + fill(n, "$N,$T,$A,$B,$C"), "Toe X,Toe Y,Toe Z", 50, ""},

		{"Trajectories\n50\n,,Toe,,\nFrame,Sub Frame,X,Y,Z\n,,mm,mm,mm\n" + fill(n, "$N,0,$A,$B,$C"), "X,Y,Z", 50, ""},
		{"Devices,,,\n50,,,\n,,EMG,\nFrame,Sub Frame,a,b\n,,V,V\n" + lines(n, func(i int) string {
			return fmt.Sprint(i/2+1, ",", i%2, ",", smooth(i, 0), ",", smooth(i, 1))
		}), "a,b", 50, ""},
		{"Bild,a\n" + lines(n, func(i int) string { return fmt.Sprint(i/5, ",", smooth(i, 0)) }), "a", 0, "taken as a counter"},
		{"Subject\n17\na,b\n" + fill(n, "$A,$B"), "a,b", 0, "if that is the rate, give --rate"},
		{"Sampling rate\n50\n\na,b\n" + fill(n, "$A,$B"), "a,b", 50, ""},
		{"Date\tRate (Hz)\tGain\n2024-01-01\t50\t2\n\na\tb\n" + fill(n, "$A\t$B"), "a,b", 50, ""},
		{"Take Name,t,Capture Frame Rate,100,Export Frame Rate,50\n\na,b\n" + fill(n, "$A,$B"), "a,b", 50, ""},
		{"Sampled every 20 ms\na,b\n" + fill(n, "$A,$B"), "a,b", 50, ""},
		{"Sample rate: 2 MS/s\na,b\n" + fill(n, "$A,$B"), "a,b", 2e6, ""},
		{"Scope, 2.5 kSa/s\na,b,c\n" + fill(n, "$A,$B,$C"), "a,b,c", 2500, ""},
	}
}

func TestPreambles(t *testing.T) { checkLayouts(t, preambles, 150, 2100) }

func logs(n int) []layout {
	const three, stamped = "column0,column1,column2", "column1,column2,column3"
	first, rest, _ := strings.Cut(fill(n, "x:$A y:$B z:$C"), "\n")
	return []layout{
		{fill(n, "x:$A y:$B z:$C"), "x,y,z", 0, ""},
		{fill(n, "ax:$A,ay:$B,az:$C"), "ax,ay,az", 0, ""},
		{fill(n, "A0=$A\tA1=$B"), "A0,A1", 0, ""},
		{fill(n, "ecg:$A"), "ecg", 0, ""},
		{fill(n, "ecg: $A"), "ecg", 0, ""},
		{fill(n, "x: $A y: $B z: $C"), "x,y,z", 0, ""},
		{fill(n, "x = $A | y = $B"), "x,y", 0, ""},
		{fill(n, "left,$A,right,$B"), "left,right", 0, ""},
		{fill(n, "X: $A m/s^2, Y: $B m/s^2, Z: $C m/s^2"), "X,Y,Z", 0, ""},
		{fill(n, "Sensor 1: $AV; Sensor 2: $BV"), "Sensor 1,Sensor 2", 0, ""},
		{commas(fill(n, "x:$A y:$B")), "x,y", 0, ""},
		{fill(n, "{'x': $A, 'y': $B}"), "x,y", 0, ""},
		{fill(n, "millis=$M state=walk a=$A b=$B"), "a,b", 50, ""},
		{fill(n, "$K -> ax:$A,ay:$B,az:$C"), "ax,ay,az", 50, ""},
		{fill(n, "$K -> x: $A y: $B"), "x,y", 50, ""},
		{fill(n, ">left:$A\n>right:$B"), "left,right", 0, ""},
		{fill(n, "acc: $A, $B gyro: $C"), "acc[0],acc[1],gyro", 0, ""},
		{"Baud: 9600\nSample rate: 50 Hz\nready\n" + fill(n, "Accel X: $A, Y: $B, Z: $C m/s^2\nGyro X: $C, Y: $A, Z: $B rad/s\n"),
			"Accel X,Accel Y,Accel Z", 50, ""},
		{"5 y:0.25 z:1\n" + first + "\n" + rest + "x:0.5 y", "x,y,z", 0,
			"cut off at the start or the end of the log were skipped: 2"},
		{first + "\nbuffer overflow\n" + rest, "x,y,z", 0, "other text within the log were skipped: 1, from line 2"},

		{fill(n, "$K -> $A,$B,$C"), stamped, 50, ""},
		{fill(n, "$K -> $A"), "column2", 50, ""},
		{fill(n, "$K -> $A\t$B\t$C"), "column2,column3,column4", 50, ""},
		{fill(n, "$K > $A, $B, $C"), stamped, 50, ""},
		{fill(n, "$K->$A;$B;$C"), stamped, 50, ""},
		{fill(n, "[$K] $A,$B,$C"), stamped, 50, ""},
		{fill(n, "[2024-03-14 $K] $A;$B;$C"), stamped, 50, ""},
		{fill(n, "2024-03-14 $K: $A,$B,$C"), stamped, 50, ""},
		{fill(n, "$K $A,$B,$C"), stamped, 50, ""},
		{fill(n, "$K\t$A,$B,$C"), stamped, 50, ""},
		{fill(n, "[$T] $A,$B,$C"), stamped, 50, ""},
		{"08:59:59.000 -> Starting\n08:59:59.500 -> a,b,c\n" + fill(n, "$K -> $A,$B,$C"), "a,b,c", 50, ""},
		{"A title,,\n,,\n" + fill(n, `"$K -> $A","$B","$C"`), stamped, 50, ""},
		{"a,b,c\n" + fill(n, "$K -> $A,$B,$C"), "a,b,c", 50, ""},
		{"time,a,b,c\n" + fill(n, "$K -> $A,$B,$C"), "a,b,c", 50, ""},
		{fill(n, "IMU $A,$B,$C"), stamped, 0, ""},
		{"a,b,c\n" + fill(n, "IMU $A,$B,$C"), "a,b,c", 0, ""},
		{fill(n, "($A, $B, $C)"), three, 0, ""},
		{fill(n, "[$A $B $C]"), three, 0, ""},
		{fill(n, "[$A, $B, $C],"), three, 0, ""},
		{fill(n, "$K -> <$A,$B,$C>"), stamped, 50, ""},
	}
}

func TestSerialLogs(t *testing.T) {
	checkLayouts(t, logs, 60, 2100)
	for _, form := range []string{"x:$A y:$B z:$C", "x: $A y: $B z: $C", "$K -> x=$A,y=$B,z=$C", ">x:$A\n>y:$B\n>z:$C"} {
		for _, key := range []string{"x", "y", "z"} {
			lost := regexp.MustCompile(">?" + key + fmt.Sprintf(`[:=] ?%.4f[ ,]?`, smooth(30, int(key[0]-'x'))))
			content := lost.ReplaceAllString(fill(60, form), "")
			_ = refuse(t, content, recording.Options{}, fmt.Sprintf("column %q: the value is missing", key), "data row 30")
			r := read(t, content, recording.Options{Fill: recording.FillLinear})
			equal(t, "last row", r.Signal.At(59), []float64{smooth(59, 0), smooth(59, 1), smooth(59, 2)})
		}
	}
	equal(t, "units", read(t, fill(9, "a: $A mV, b: $Bg"), recording.Options{}).Units, []string{"mV", "g"})
}

func twoTables(n int) []layout {
	const other = "another table begins"
	timed := "time,a,b\n" + fill(n, "$T,$A,$B")
	return []layout{
		{"Devices\n50\nFrame,Sub Frame,a,b\n" + fill(n, "$N,0,$A,$B") + "\nTrajectories\n100\nFrame,Sub Frame,X,Y,Z\n" +
			fill(900, "$N,0,$C,$B,$A"), "a,b", 50, other},
		{timed + ",,\nEvents,,\ntime,c,d\n" + fill(40, "$T,$C,$A"), "a,b", 50, other},
		{timed + "\n" + timed, "a,b", 50, other},
		{timed + "Trial 2\n" + timed, "a,b", 50, other},
		{timed + "time,c,d\n" + fill(40, "$T,$C,$A"), "a,b", 50, other},
		{timed + "\nfrequency,power\n1,5\n2,7\n3,4\n", "a,b", 50, other},
		{"# t a\n" + fill(n, "$T $A") + "\n\n# t c\n" + fill(n, "$T $C"), "a", 50, other},
		{fill(n, "$A $B") + "\n" + fill(500, "$C $B $A"), "column0,column1", 0, other},
		{"a\n" + fill(n, "$A") + "\nc\n" + fill(n, "$C"), "a", 0, other},
		{"gain,offset\n" + fill(10, "$C,$B") + "\n" + timed, "a,b", 50, "--table 1 reads the first"},
	}
}

func TestSecondTable(t *testing.T) {
	checkLayouts(t, twoTables, 100, 1995, 2100)
	for _, n := range []int{100, 2100} {
		content := "Rate: 7 Hz\nc\n" + fill(n, "$C") + "\nc,d,e\n" + fill(n, "$C,$C,$C") + "\nJoints\n50\nFrame,a,b\n" +
			fill(30, "$N,$A,$B")
		r := read(t, content, recording.Options{Table: 3})
		checkSmooth(t, r, 30)
		checkRate(t, r, 50, 0)
		checkWarning(t, r, "")
		checkRate(t, read(t, content, recording.Options{Table: 2}), 7, 0)
		_ = refuse(t, content, recording.Options{Table: 4}, "the last table is number 3")
	}
	rows := strings.SplitAfter(fill(60, "$T,$A,$B"), "\n")
	paged := "time,a,b\n" + strings.Join(slices.Insert(rows, 30, "\ntime,a,b\n"), "")
	checkSmooth(t, read(t, paged, recording.Options{}), 60)
	_ = refuse(t, "a,b\n"+fill(30, "$A,$B")+"c,d\n"+fill(30, "$A,$B"), recording.Options{}, "line 32", "second table")
}

func alongRows(n int) []layout {
	row := func(form, separator string) string {
		return strings.ReplaceAll(strings.TrimSpace(fill(n, form)), "\n", separator) + "\n"
	}
	const turned = "transposed"
	return []layout{
		{row("$A", ","), "column0", 0, turned},
		{commas(row("$A", ";")), "column0", 0, turned},
		{"# 50 Hz\n" + row("$A", " ") + row("$B", " ") + row("$C", " "), "column0,column1,column2", 50, turned},
		{"time\t" + row("$T", "\t") + "left\t" + row("$A", "\t") + "right\t" + row("$B", "\t"), "left,right", 50, turned},
		{row("$T", ", ") + row("$A", ", "), "column1", 50, turned},
		{"ecg = [" + strings.TrimSpace(row("$A", ", ")) + "];\n", "ecg", 0, turned},
	}
}

func TestSignalAlongARow(t *testing.T) {
	checkLayouts(t, alongRows, 40, 700, 20_000)
	long := strings.ReplaceAll(fill(150_000, "$A"), "\n", " ") // beyond the limit on a line
	checkSmooth(t, read(t, gzipped(long), recording.Options{}), 150_000)

	short := "1,5,2\n4,3,8\n"
	equal(t, "asked", read(t, short, recording.Options{ChannelsIn: "rows"}).Signal.Values, []float64{1, 4, 5, 3, 2, 8})
	equal(t, "kept", read(t, alongRows(40)[0].content, recording.Options{ChannelsIn: "columns"}).Signal.Len(), 1)
	squarish := lines(20, func(i int) string {
		return strings.ReplaceAll(lines(30, func(c int) string { return fmt.Sprint(wave(i, c)) }), "\n", " ")
	})
	checkWarning(t, read(t, squarish, recording.Options{}), "--channels-in rows")
}

func TestOptionsOverruleTheLayout(t *testing.T) {
	for _, c := range []struct {
		content string
		options recording.Options
		names   string
		want    []float64
	}{
		{"1,5\n7,25\n", recording.Options{Decimal: "comma"}, "column0", []float64{1.5, 7.25}},
		{"1,5\n7,25\n", recording.Options{Separator: "none"}, "column0", []float64{1.5, 7.25}},
		{"1,5\n2,05\n", recording.Options{Separator: "comma"}, "column0,column1", []float64{1, 5, 2, 5}},
		{"a;b\n1,135;2\n", recording.Options{Decimal: "point"}, "a,b", []float64{1135, 2}},
		{"a,b\nc,e\n1,2\n", recording.Options{Header: "1"}, "a,b", []float64{1, 2}},
		{"title\n405,470\nnm,nm\n1,2\n", recording.Options{Header: "2"}, "405,470", []float64{1, 2}},
		{"0,1\n0.5,1.5\n2.5,3.5\n", recording.Options{Header: "none"}, "column0,column1", []float64{0, 1, .5, 1.5, 2.5, 3.5}},
	} {
		r := read(t, c.content, c.options)
		equal(t, c.content, r.Signal.Values, c.want)
		equal(t, c.content, strings.Join(r.Signal.Channels, ","), c.names)
		checkWarning(t, r, "")
	}
	_ = refuse(t, "a\n1\n", recording.Options{Header: "9"}, "line 9 holds no names")
	_ = refuse(t, "a\n1\n", recording.Options{Header: "first"}, "--header")
	_ = refuse(t, "[1, 2]", recording.Options{Separator: "tab"}, "tables of text")
}

func TestCloseReadingsNameTheirFlag(t *testing.T) {
	tenths := lines(200, func(i int) string { return fmt.Sprintf("%.1f", 500+300*smooth(i, 0)) })
	r := read(t, "Date,2020-01-01\n"+commas(tenths), recording.Options{})
	equal(t, "channels", r.Signal.Dim(), 1)
	checkWarning(t, r, "--separator comma")
	r = read(t, "a,b\n"+commas(tenths), recording.Options{})
	equal(t, "channels", r.Signal.Dim(), 2)
	checkWarning(t, r, "--decimal comma")
	checkWarning(t, read(t, fill(40, "$A;$B|$C"), recording.Options{}), "--separator")
}

func TestOneCommaAfterAStamp(t *testing.T) {
	for _, stamp := range []string{"09:15:%06.3f -> ", "09:15:%06.3f ", "%.3f\t"} {
		stamped := func(rest func(i int) string) string {
			return lines(200, func(i int) string { return fmt.Sprintf(stamp, float64(i)/50) + rest(i) })
		}
		r := read(t, stamped(func(i int) string { return fmt.Sprint(500+i*i%41, ",", 1010-i%30) }), recording.Options{})
		equal(t, stamp+"two readings", r.Signal.At(1), []float64{501, 1009})
		checkWarning(t, r, "--decimal comma")
		r = read(t, stamped(func(i int) string { return fmt.Sprintf("%d,%02d", 5+i%3, i*37%100) }), recording.Options{})
		equal(t, stamp+"one reading", r.Signal.At(1), []float64{6.37})
	}
}

func TestAFarSlowerChannelKeepsItsClock(t *testing.T) {
	content := "time,emg,time,force\n" + lines(1000, func(i int) string {
		if i >= 25 {
			return fmt.Sprint(float64(i)/2000, ",", smooth(i, 1), ",,")
		}
		return fmt.Sprint(float64(i)/2000, ",", smooth(i, 1), ",", float64(i)/50, ",", smooth(i, 0))
	})
	r := read(t, content, recording.Options{Columns: []string{"force"}})
	checkSmooth(t, r, 25)
	checkRate(t, r, 50, 0)
	checkRate(t, read(t, content, recording.Options{}), 2000, 0)
}
