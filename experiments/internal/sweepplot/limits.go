package sweepplot

import "fmt"

// Capped returns the first few items, and a sentence for the caption if that leaves any out.
func Capped[T any](items []T, most int, what string) ([]T, string) {
	if len(items) <= most {
		return items, ""
	}
	return items[:most], omission(most, len(items), what)
}

func omission(shown, all int, what string) string {
	if all <= shown {
		return ""
	}
	return fmt.Sprintf(" Only the first %d of %d %s are drawn.", shown, all, what)
}

// firstFew tells whether a name is among the first that it has been asked about.
type firstFew struct {
	most   int
	places map[string]int
}

func first(most int) firstFew { return firstFew{most, map[string]int{}} }

func (f firstFew) has(name string) bool {
	if _, known := f.places[name]; !known {
		f.places[name] = len(f.places)
	}
	return f.places[name] < f.most
}

func (f firstFew) omission(what string) string { return omission(f.most, len(f.places), what) }
