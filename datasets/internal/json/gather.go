package json

import (
	"fmt"
	"slices"
	"strings"

	"flowtopo/datasets/internal/arrays"
	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/limit"
	"flowtopo/datasets/internal/table"
)

// longList is the length from which a list within a record is a stretch of samples rather than the channels of one.
const longList = 20

// gatherer finds the arrays in a document.
type gatherer struct {
	arrays.Bundle
	err error
}

func join(path, key string) string {
	if path == "" || key == "" {
		return path + key
	}
	return path + "." + key
}

func (g *gatherer) walk(path string, n node) {
	switch {
	case n.isScalar():
		g.Add(arrays.Texts(path, []string{n.text}))
	case n.isArray():
		g.list(path, nil, n.items)
	case isIndex(n.keys):
		g.list(path, n.keys, n.items)
	case g.addFrame(path, n):
	default:
		for i, key := range n.keys {
			g.walk(join(path, key), n.items[i])
		}
	}
}

// isIndex reports whether keys are numbers or dates, by which pandas writes the rows of a frame.
func isIndex(keys []string) bool {
	return len(keys) > 1 && !slices.ContainsFunc(keys, func(key string) bool { return !cell.KindOf(key).IsValue() })
}

// addFrame takes an object whose members are all keyed by one index, so that the index is added once.
func (g *gatherer) addFrame(path string, n node) bool {
	if len(n.items) == 0 || slices.ContainsFunc(n.items, func(member node) bool {
		return member.isScalar() || !slices.Equal(member.keys, n.items[0].keys)
	}) || !isIndex(n.items[0].keys) {
		return false
	}
	g.Add(arrays.Texts(join(path, "index"), n.items[0].keys))
	for i, key := range n.keys {
		g.list(join(path, key), nil, n.items[i].items)
	}
	return true
}

// list adds the items of an array, or of an object with an index.
func (g *gatherer) list(path string, index []string, items []node) {
	for len(items) > 2 && index == nil && isPreamble(items) {
		g.walk(path, items[0])
		items = items[1:]
	}
	switch {
	case len(items) == 0:
	case !slices.ContainsFunc(items, func(n node) bool { return !n.isScalar() }):
		text := func(row, _ int) string { return items[row].text }
		g.Add(arrays.Array{Name: path, Rows: len(items), Wide: 1, Text: text})
	case isMatrix(items):
		text := func(row, column int) string { return items[row].items[column].text }
		g.Add(arrays.Array{Name: path, Rows: len(items), Wide: len(items[0].items), Text: text})
	case len(items) == 1:
		g.walk(path, items[0])
	case areChannels(items):
		for i, item := range items {
			g.addChannel(path, i, item)
		}
		return
	default:
		g.addRecords(path, items)
	}
	if index != nil {
		g.Add(arrays.Texts(join(path, "index"), index))
	}
}

// isPreamble reports whether the first item describes the rest, with whose middle and last it shares no key.
func isPreamble(items []node) bool {
	first := items[0]
	isForeign := func(other node) bool {
		return other.contents != nil && (other.isArray() || len(other.keys) <= limit.Columns &&
			!slices.ContainsFunc(first.keys, func(key string) bool { return slices.Contains(other.keys, key) }))
	}
	return !first.isScalar() && first.isObject && len(first.keys) <= longestName &&
		!slices.Equal(first.keys, keysOf(items[1])) &&
		isForeign(items[1]) && isForeign(items[len(items)/2]) && isForeign(items[len(items)-1]) &&
		!slices.Equal(first.keys, keysOf(items[2]))
}

func keysOf(n node) []string {
	if n.isScalar() {
		return nil
	}
	return n.keys
}

func isFlat(n node) bool {
	return n.isArray() && !slices.ContainsFunc(n.items, func(item node) bool { return !item.isScalar() })
}

func isMatrix(items []node) bool {
	return !slices.ContainsFunc(items, func(row node) bool { return !isFlat(row) || len(row.items) != len(items[0].items) })
}

// longest returns the longest list in a value.
func longest(n node) (items []node) {
	if n.isArray() {
		items = n.items
	}
	for i := 0; !n.isScalar() && i < len(n.items); i++ {
		if inner := longest(n.items[i]); len(inner) > len(items) {
			items = inner
		}
	}
	return items
}

// areChannels reports whether a few items each hold a long list, and are no packets of one stream.
func areChannels(items []node) bool {
	return len(longest(items[0])) >= max(longList, len(items)) && (items[0].isArray() || nameOf(items[0]) != nameOf(items[1]) ||
		len(items) < longList)
}

// nameOf returns what an object calls itself, or nothing.
func nameOf(n node) string {
	for i, key := range keysOf(n) {
		if words := cell.Words(key); len(words) > 0 && n.items[i].isScalar() && cell.KindOf(n.items[i].text) == cell.Text &&
			slices.Contains([]string{"name", "label", "channel", "sensor", "id", "type"}, words[len(words)-1]) {
			return cell.Tidy(n.items[i].text[:min(len(n.items[i].text), longestName)])
		}
	}
	return ""
}

func (g *gatherer) addChannel(path string, i int, item node) {
	if name := nameOf(item); name != "" {
		g.walk(join(path, name), item)
	} else {
		g.walk(fmt.Sprintf("%s[%d]", path, i), item)
	}
}

// field is one member of a list of records. It holds only the cells that are there.
type field struct {
	name  string
	rows  []int32
	texts []string
}

func (f *field) at(row, _ int) string {
	if row < len(f.rows) && int(f.rows[row]) == row {
		return f.texts[row]
	} else if i, found := slices.BinarySearch(f.rows, int32(row)); found {
		return f.texts[i]
	}
	return ""
}

// records takes a list of records apart into fields.
type records struct {
	fields []*field
	byName map[string]*field
}

func (r *records) add(row int, path string, n node) {
	if !n.isScalar() {
		for i := 0; i < len(n.items) && len(r.fields) <= limit.Columns; i++ {
			if n.isObject {
				r.add(row, join(path, n.keys[i]), n.items[i])
			} else {
				r.add(row, fmt.Sprintf("%s[%d]", path, i), n.items[i])
			}
		}
		return
	}
	f := r.byName[path]
	if f == nil {
		f = &field{name: path}
		r.fields, r.byName[path] = append(r.fields, f), f
	}
	if len(f.rows) == 0 || int(f.rows[len(f.rows)-1]) < row { // of two members with one key, the first counts
		f.rows, f.texts = append(f.rows, int32(row)), append(f.texts, n.text)
	}
}

func (g *gatherer) addRecords(path string, items []node) {
	if g.addPackets(path, items) {
		return
	}
	r := records{byName: map[string]*field{}}
	for row, item := range items {
		r.add(row, "", item)
	}
	if err := limit.CheckColumns(len(r.fields)); err != nil {
		g.err = err
	}
	for _, f := range r.fields {
		name := join(path, f.name)
		if strings.HasPrefix(f.name, "[") {
			name = path + f.name
		}
		g.Add(arrays.Array{Name: name, Rows: len(items), Wide: 1, Text: f.at})
	}
}

// addPackets joins the lists in records that each hold a stretch of a stream: lists of records or rows, and long lists
// of numbers that run on from one record to the next.
func (g *gatherer) addPackets(path string, items []node) (found bool) {
	streams := map[string][]node{}
	var order []string
	for _, item := range items {
		for i, key := range keysOf(item) {
			if member := item.items[i]; member.isArray() && len(member.items) > 0 {
				if streams[key] == nil {
					order = append(order, key)
				}
				streams[key] = append(streams[key], member)
			}
		}
	}
	for _, key := range order {
		if packets := streams[key]; isStream(packets) {
			var joined []node
			for _, packet := range packets {
				joined = append(joined, packet.items...)
			}
			g.list(join(path, key), nil, joined)
			g.Warnings = append(g.Warnings[:min(len(g.Warnings), cell.MostListed)], fmt.Sprintf(
				"the lists %s of %d records were joined, as stretches of one stream; the records' other members were left out",
				cell.Quote(key), len(packets)))
			found = true
		}
	}
	return found
}

// isStream compares the steps along the lists with those from each list to the next.
func isStream(packets []node) bool {
	if !isFlat(packets[0]) {
		return len(packets[0].items) >= longList
	}
	var rows [][]float64
	for _, packet := range packets[:min(len(packets), longList)] {
		row := make([]float64, min(len(packet.items), table.HeadRows))
		for i := range row {
			row[i], _ = cell.Notation{}.Parse(packet.items[i].text) // 0 will do for what is no number
		}
		rows = append(rows, row)
	}
	return len(rows[0]) >= longList/2 && table.RunsAlongRows(rows)
}
