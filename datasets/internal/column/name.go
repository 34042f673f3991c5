package column

import (
	"regexp"
	"slices"
	"strings"

	"flowtopo/datasets/internal/cell"
	"flowtopo/internal/once"
)

// name is a heading taken apart.
type name struct {
	words []string // in lower case, without the unit
	unit  string
}

var gluedAxis = once.Pattern(`^(?:(a|gf|ac+e?l?|acceleration|accelerometer|gyro?|mag|rot|norm)([xyz])|` +
	`([xyz])(ac+e?l?|axis))$`)

func parseName(heading, unit string) name {
	bare, own := cell.SplitUnit(heading)
	if own != "" {
		unit = own
	}
	n := name{unit: unit}
	for _, word := range cell.Words(bare) {
		if m := gluedAxis().FindStringSubmatch(word); m != nil {
			n.words = append(n.words, m[1]+m[4], m[2]+m[3])
		} else {
			n.words = append(n.words, word)
		}
	}
	return n
}

// has reports whether a word of the name is in a list of words set off by spaces.
func (n name) has(list string) bool {
	return slices.ContainsFunc(strings.Fields(list), func(word string) bool { return slices.Contains(n.words, word) })
}

// only reports whether every word of the name is in the list.
func (n name) only(list string) bool {
	words := strings.Fields(list)
	return len(n.words) > 0 && !slices.ContainsFunc(n.words, func(word string) bool { return !slices.Contains(words, word) })
}

func (n name) withoutNumbers() name {
	return name{slices.DeleteFunc(slices.Clone(n.words), cell.IsWhole), n.unit}
}

// times reports whether n names the time of a channel, as time_emg does that of "EMG left".
func (n name) times(channel name) bool {
	own := slices.DeleteFunc(slices.Clone(n.words), func(word string) bool {
		return timeWord().MatchString(word) || word == "x" || name{words: []string{word}}.has(clockWords)
	})
	return name{words: own}.withoutNumbers().has(strings.Join(channel.words, " ")) &&
		name{words: own}.only(strings.Join(channel.words, " "))
}

func (n name) matches(word func() *regexp.Regexp) bool {
	return slices.ContainsFunc(n.words, word().MatchString)
}

// axis returns 0, 1 or 2 for a name with x, y or z in it, and the rest of the name; else -1.
func (n name) axis() (axis int, rest string) {
	for i, word := range slices.Backward(n.words) {
		if len(word) == 1 && word >= "x" && word <= "z" {
			return int(word[0] - 'x'), strings.Join(slices.Delete(slices.Clone(n.words), i, i+1), " ")
		}
	}
	return -1, ""
}

func (n name) hasAxis() bool {
	axis, _ := n.axis()
	return axis >= 0
}

// seconds returns the length of the unit of time that the name gives, or 0.
func (n name) seconds() float64 {
	if n.unit != "" {
		return cell.Seconds(n.unit)
	}
	for i, word := range n.words { // the first counts, as in MilliSeconds
		isSuffix := i > 0 && i == len(n.words)-1
		if seconds := cell.Seconds(word); seconds > 0 && (len(word) > 1 || isSuffix || len(n.words) == 1 && word == "s") {
			return seconds
		}
	}
	return 0
}

var (
	timeWord = once.Pattern(`^(?:(?:date|up|unix|sys|epoch|run|rel|abs|utc|gps|local)?` +
		`time(?:stamps?|s|ms|us|ns|sec)?|date|datum|zeit(?:stempel|punkt)?|uhrzeit|` +
		`temps|tiempo|tempo|fecha|tijd|tid|czas|čas|aika|время|.*(?:时间|時間|時刻|시간).*)$`)
	accelerationWord = once.Pattern(`^(?:gf|acc|acl|accl|.*ac+[eé]l.*|(?:lin|raw|user)acc|` +
		`.*beschleunigung.*|.*加速度.*|.*ускорени.*)$`)
	accelerationUnit = once.Pattern(`^(?:[mµ]?[gG]|m/s/s|m/\(?s(?:ec)?\^?[2²]\)?|m[ .·*]?s\^?(?:-2|⁻²))$`)
)

const (
	// These name a time only if the values agree: T may be a temperature.
	clockWords = "t ts tm timer elapsed epoch utc unix clock stamp tick ticks s sec secs seconds ms msec millis milliseconds " +
		"us µs micros microseconds ns nanos nanoseconds minutes hours days"
	calendarWords = "year month day hour minute second millisecond dt"
	counterWords  = "counter count cnt index idx sample samples seq nseq sequence frame packet " +
		"step iteration row record number num nr no id unnamed #"
	magnitudeWords = "magnitude resultant vm svm svmg enmo betrag |"
	// These name a magnitude only beside several channels: a pressure may be absolute.
	summaryWords = "abs absolute norm total"
)

func (n name) isAcceleration() bool {
	return (n.matches(accelerationWord) || len(n.words) > 0 && n.words[0] == "a") && !n.has("angular ang")
}

// isMagnitude judges a name that stands beside so many other channels.
func (n name) isMagnitude(others int) bool {
	return !n.hasAxis() && (others >= 1 && n.has(magnitudeWords) ||
		others >= 2 && (n.has(summaryWords) || n.has("mag") && (len(n.words) == 1 || n.isAcceleration())))
}
