package parquet

import (
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"flowtopo/datasets/internal/cell"
	"flowtopo/datasets/internal/packed"
	"flowtopo/datasets/internal/table"
)

// meaning is how a column's stored values are read. A column of text has no number.
type meaning struct {
	number func(parquet.Value) float64
	text   func(parquet.Value) string
	unit   string
}

func spelled(number func(parquet.Value) float64) meaning {
	return meaning{number: number, text: func(v parquet.Value) string { return table.Spell(number(v)) }}
}

func dated(instant func(parquet.Value) time.Time) meaning {
	return meaning{text: func(v parquet.Value) string { return instant(v).UTC().Format("2006-01-02 15:04:05.999999999") }}
}

func signed(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

// whole keeps all digits in its text, because nanoseconds since 1970 do not fit a float.
var whole = meaning{
	number: func(v parquet.Value) float64 { return float64(signed(v)) },
	text:   func(v parquet.Value) string { return strconv.FormatInt(signed(v), 10) },
}

// meaningOf returns false for a type that is neither a number, a time nor a text.
func meaningOf(t parquet.Type) (meaning, bool) {
	var logical format.LogicalTypeValue
	if t.LogicalType() != nil {
		logical = t.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *format.TimestampType:
		perSecond := int64(time.Second / logical.Unit.Value.Duration())
		return dated(func(v parquet.Value) time.Time {
			return time.Unix(v.Int64()/perSecond, v.Int64()%perSecond*(1e9/perSecond))
		}), true
	case *format.DateType:
		return dated(func(v parquet.Value) time.Time { return time.Unix(signed(v)*cell.SecondsPerDay, 0) }), true
	case *format.TimeType:
		return meaning{whole.number, whole.text, cell.TimeUnit(logical.Unit.Value.Duration().Seconds())}, true
	case *format.DecimalType:
		return spelled(func(v parquet.Value) float64 { return unscaled(v) / math.Pow10(int(logical.Scale)) }), true
	case *format.Float16Type:
		half := packed.Field{Coding: packed.Floating, Size: 2}
		return spelled(func(v parquet.Value) float64 { return half.Value(v.ByteArray()) }), t.Length() == half.Size
	case *format.IntType:
		if !logical.IsSigned {
			return unsigned(t.Kind()), true
		}
	}
	return physical(t.Kind())
}

func physical(kind parquet.Kind) (meaning, bool) {
	switch kind {
	case parquet.Int32, parquet.Int64:
		return whole, true
	case parquet.Double:
		return spelled(parquet.Value.Double), true
	case parquet.Float:
		m := spelled(func(v parquet.Value) float64 { return float64(v.Float()) })
		m.text = func(v parquet.Value) string { return strconv.FormatFloat(float64(v.Float()), 'f', -1, 32) }
		return m, true
	case parquet.Boolean:
		return meaning{text: func(v parquet.Value) string { return strconv.FormatBool(v.Boolean()) }}, true
	case parquet.ByteArray:
		return meaning{text: func(v parquet.Value) string { return string(v.ByteArray()) }}, true
	case parquet.Int96: // nanoseconds of the day, and the Julian day
		const unixDay = 2_440_588
		return dated(func(v parquet.Value) time.Time {
			parts := v.Int96()
			return time.Unix((int64(parts[2])-unixDay)*cell.SecondsPerDay, int64(parts[1])<<32|int64(parts[0]))
		}), true
	}
	return meaning{}, false
}

func unsigned(kind parquet.Kind) meaning {
	bits := parquet.Value.Uint64
	if kind == parquet.Int32 {
		bits = func(v parquet.Value) uint64 { return uint64(v.Uint32()) }
	}
	return meaning{
		number: func(v parquet.Value) float64 { return float64(bits(v)) },
		text:   func(v parquet.Value) string { return strconv.FormatUint(bits(v), 10) },
	}
}

// unscaled returns the digits of a decimal, which as bytes are big-endian in two's complement.
func unscaled(v parquet.Value) float64 {
	const longest = 32
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		return float64(signed(v))
	}
	stored := v.ByteArray()
	if len(stored) == 0 || len(stored) > longest {
		return math.NaN()
	}
	digits := new(big.Int).SetBytes(stored)
	if stored[0] >= 0x80 {
		digits.Sub(digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(stored))))
	}
	value, _ := digits.Float64()
	return value
}
