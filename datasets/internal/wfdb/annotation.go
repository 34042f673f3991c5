package wfdb

import (
	"bytes"
	"errors"
	"strconv"
	"strings"
)

// Annotation is a labelled instant.
type Annotation struct {
	Time   int64 // in frames of the record, unless the file has a resolution of its own
	Symbol string
	Beat   bool
	Note   string
}

// The codes that are no annotations, but modify the one before or after them.
const (
	skip = 59 + iota
	number
	subtype
	channel
	auxiliary
)

const (
	note = 22
	// symbols has the mnemonic of each code, and a space where the code is unused.
	symbols = ` NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r`
	beats   = "NLRaVFJASEj/QB?enfr"
)

// ErrNoAnnotations says that a file is of another kind.
var ErrNoAnnotations = errors.New("this is no WFDB annotation file, or one that is cut short")

// ParseAnnotations reads a file in the MIT format, and the ticks per second that it states, or 0. The format has no
// magic number; it is known by 16-bit words that lead to a closing word of 0.
func ParseAnnotations(content []byte) (all []Annotation, resolution float64, err error) {
	var time int64
	for len(content) >= 2 {
		word := little.Uint16(content)
		code, value := int(word>>10), int(word&1023)
		switch content = content[2:]; {
		case word == 0 && len(bytes.Trim(content, "\x00")) == 0:
			all, resolution = withoutDefinitions(all)
			return all, resolution, nil
		case code == skip && len(content) >= 4: // the high half comes first, as on a PDP-11
			time += int64(int32(uint32(little.Uint16(content))<<16 | uint32(little.Uint16(content[2:]))))
			content = content[4:]
		case code == auxiliary && len(content) >= value+value%2 && all != nil:
			all[len(all)-1].Note = strings.TrimRight(string(content[:value]), "\x00")
			content = content[value+value%2:]
		case code == number, code == subtype, code == channel:
		case word == 0, code > 49:
			return nil, 0, ErrNoAnnotations
		default:
			if time += int64(value); code > 0 {
				all = append(all, annotation(code, time))
			}
		}
	}
	return nil, 0, ErrNoAnnotations
}

func annotation(code int, time int64) Annotation {
	if code >= len(symbols) || symbols[code] == ' ' {
		return Annotation{Time: time, Symbol: "[" + strconv.Itoa(code) + "]"}
	}
	symbol := symbols[code : code+1]
	return Annotation{Time: time, Symbol: symbol, Beat: strings.Contains(beats, symbol)}
}

// withoutDefinitions takes off the notes at time 0 that describe the file itself.
func withoutDefinitions(all []Annotation) (rest []Annotation, resolution float64) {
	for defining := false; len(all) > 0 && all[0].Time == 0 && all[0].Symbol == symbols[note:note+1]; all = all[1:] {
		text := all[0].Note
		if !defining && !strings.HasPrefix(text, "## ") {
			break
		}
		if figure, found := strings.CutPrefix(text, "## time resolution:"); found {
			resolution, _ = strconv.ParseFloat(strings.TrimSpace(figure), 64) // 0 if it is no number
		}
		defining = text == "## annotation type definitions" || defining && text != "## end of definitions"
	}
	return all, resolution
}
