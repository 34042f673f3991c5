package parquet

import (
	"io"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"flowtopo/signal"
)

// ordered is a group whose fields keep their order. The library's own sorts them by name.
type ordered struct {
	parquet.Group
	fields []parquet.Field
}

func (o *ordered) Fields() []parquet.Field { return o.fields }

func (o *ordered) add(name string, node parquet.Node) {
	for o.Group[name] != nil {
		name += "_" + strconv.Itoa(len(o.fields))
	}
	o.Group[name], o.fields = node, append(o.fields, parquet.Group{name: node}.Fields()[0])
}

// Write writes a column of times, unless time is nil, and then the channels as doubles. The times are whole numbers if
// all of them are, else doubles, else texts.
func Write(w io.Writer, headings []string, time func(row int) string, x signal.Signal) error {
	schema := &ordered{Group: parquet.Group{}}
	var stamp func(string) parquet.Value
	if time != nil {
		var node parquet.Node
		node, stamp = timeType(time, x.Len())
		schema.add(headings[0], node)
	}
	for _, heading := range headings[len(schema.fields):] {
		schema.add(heading, parquet.Leaf(parquet.DoubleType))
	}
	options := []parquet.WriterOption{parquet.NewSchema("recording", schema), parquet.Compression(&parquet.Snappy)}
	if x.Rate > 0 {
		options = append(options, parquet.KeyValueMetadata(rateKey, strconv.FormatFloat(x.Rate, 'g', -1, 64)))
	}
	out, rows := parquet.NewWriter(w, options...), make([]parquet.Row, 1)
	for i := range x.Len() {
		row := rows[0][:0]
		if time != nil {
			row = append(row, stamp(time(i)).Level(0, 0, 0))
		}
		for _, v := range x.At(i) {
			row = append(row, parquet.DoubleValue(v).Level(0, 0, len(row)))
		}
		rows[0] = row
		if _, err := out.WriteRows(rows); err != nil {
			return err
		}
	}
	return out.Close()
}

func timeType(time func(row int) string, rows int) (parquet.Node, func(string) parquet.Value) {
	allWhole := true
	for i := range rows {
		if _, err := strconv.ParseInt(time(i), 10, 64); err == nil {
			continue
		} else if _, err := strconv.ParseFloat(time(i), 64); err != nil {
			return parquet.String(), func(text string) parquet.Value { return parquet.ByteArrayValue([]byte(text)) }
		}
		allWhole = false
	}
	if allWhole {
		return parquet.Leaf(parquet.Int64Type), func(text string) parquet.Value {
			n, _ := strconv.ParseInt(text, 10, 64) // checked above
			return parquet.Int64Value(n)
		}
	}
	return parquet.Leaf(parquet.DoubleType), func(text string) parquet.Value {
		v, _ := strconv.ParseFloat(text, 64) // checked above
		return parquet.DoubleValue(v)
	}
}
