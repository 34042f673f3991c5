package parquet

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"flowtopo/datasets/internal/limit"
)

// The library allocates whatever a page claims: by its header, its compressed stream, or the length of a run. So a
// guard looks at each page before the library does.

const oldDictionary = format.PlainDictionary //nolint:staticcheck // files of format 1 still have it

// budget is the bytes and values that the pages of a file may still unpack to.
type budget struct{ left int64 }

// newBudget allows twice what deflate can pack, and a page of constant values beside that.
func newBudget(fileSize int64) *budget { return &budget{1<<24 + 2048*fileSize} }

func (b *budget) spend(amount int64) error {
	if b.left -= amount; amount < 0 || amount > limit.InMemoryBytes || b.left < 0 {
		return errors.New("a page claims more than the file can hold")
	}
	return nil
}

// guard follows the pages of a column chunk.
type guard struct {
	*budget
	from    *bufio.Reader
	decoder *thrift.Decoder
	chunk   *format.ColumnMetaData
	column  *parquet.Column
}

func newGuard(content *io.SectionReader, chunk *format.ColumnMetaData, column *parquet.Column, b *budget) (*guard, error) {
	start := cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset)
	if start < 0 || chunk.TotalCompressedSize < 0 || chunk.TotalCompressedSize > content.Size()-start {
		return nil, errors.New("a column lies outside the file")
	}
	from := bufio.NewReader(io.NewSectionReader(content, start, chunk.TotalCompressedSize))
	return &guard{b, from, thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(from)), chunk, column}, nil
}

// next checks the pages up to and including the next one of data.
func (g *guard) next() error {
	for {
		var h format.PageHeader
		if err := g.decoder.Decode(&h); err != nil {
			return err
		}
		if h.CompressedPageSize < 0 || int64(h.CompressedPageSize) > g.chunk.TotalCompressedSize {
			return errors.New("a page is longer than its column")
		}
		page := make([]byte, h.CompressedPageSize)
		if _, err := io.ReadFull(g.from, page); err != nil {
			return err
		}
		if err := g.spend(int64(h.UncompressedPageSize)); err != nil {
			return err
		}
		switch size := int(h.UncompressedPageSize); {
		case h.Type == format.DataPage && h.DataPageHeader.Valid:
			return g.checkVersion1(h.DataPageHeader.V, page, size)
		case h.Type == format.DataPageV2 && h.DataPageHeaderV2.Valid:
			return g.checkVersion2(h.DataPageHeaderV2.V, page, size)
		case h.Type != format.DictionaryPage || !h.DictionaryPageHeader.Valid:
			return errors.New("a page is of an unknown kind")
		default:
			d := h.DictionaryPageHeader.V
			if d.Encoding != format.Plain && d.Encoding != oldDictionary || d.NumValues < 0 || int(d.NumValues) > 8*size {
				return errors.New("a dictionary does not fit its page")
			} else if _, err := g.unpack(page, size); err != nil {
				return err
			}
		}
	}
}

// unpack fails unless the page unpacks to at most size bytes.
func (g *guard) unpack(page []byte, size int) (data []byte, err error) {
	var stream io.Reader
	switch g.chunk.Codec {
	case format.Uncompressed:
		return page, nil
	case format.Snappy:
		if n, err := snappy.DecodedLen(page); err != nil || n > size {
			return nil, errors.New("a page is larger than its header says")
		}
		return snappy.Decode(nil, page)
	case format.Lz4Raw: // which packs by at most 255 to 1
		return parquet.Lz4Raw.Decode(make([]byte, size), page)
	case format.Zstd:
		decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecodeAllCapLimit(true))
		if err != nil {
			return nil, err
		}
		defer decoder.Close()
		return decoder.DecodeAll(page, make([]byte, 0, size))
	case format.Brotli:
		stream = brotli.NewReader(bytes.NewReader(page))
	case format.Gzip:
		if stream, err = gzip.NewReader(bytes.NewReader(page)); err != nil {
			return nil, err
		}
	default:
		return nil, fmt.Errorf("the compression %v cannot be read; save the file with snappy or zstd", g.chunk.Codec)
	}
	if data, err = io.ReadAll(io.LimitReader(stream, int64(size)+1)); len(data) > size {
		err = errors.New("a page is larger than its header says")
	}
	return data, err
}

func (g *guard) checkVersion1(h format.DataPageHeader, page []byte, size int) error {
	data, err := g.unpack(page, size)
	if err != nil {
		return err
	}
	var levels []byte
	if g.column.MaxDefinitionLevel() > 0 {
		if levels, data, err = cutSized(data); err != nil || h.DefinitionLevelEncoding != format.RLE {
			return errors.New("a page's marks of missing values cannot be read")
		}
	}
	return g.checkValues(levels, data, h.Encoding, int(h.NumValues))
}

func (g *guard) checkVersion2(h format.DataPageHeaderV2, page []byte, size int) (err error) {
	from, to := int(h.RepetitionLevelsByteLength), int(h.RepetitionLevelsByteLength)+int(h.DefinitionLevelsByteLength)
	if from < 0 || to < from || to > len(page) || h.NumNulls < 0 || h.NumNulls > h.NumValues {
		return errRuns
	}
	data := page[to:]
	if len(data) > 0 && (!h.IsCompressed.Valid || h.IsCompressed.V) {
		if data, err = g.unpack(data, size); err != nil {
			return err
		}
	}
	return g.checkValues(page[from:to], data, h.Encoding, int(h.NumValues))
}

var errRuns = errors.New("a page holds more values than its header says")

// cutSized splits off a part that begins with its length.
func cutSized(data []byte) (part, rest []byte, err error) {
	if len(data) < 4 || int(binary.LittleEndian.Uint32(data)) > len(data)-4 {
		return nil, nil, errRuns
	}
	end := 4 + int(binary.LittleEndian.Uint32(data))
	return data[4:end], data[end:], nil
}

func (g *guard) checkValues(levels, data []byte, encoding format.Encoding, count int) error {
	if err := cmp.Or(g.spend(int64(count)), checkRuns(levels, bits.Len(uint(g.column.MaxDefinitionLevel())),
		count)); err != nil ||
		len(data) == 0 {
		return err
	}
	switch encoding {
	case format.Plain, format.ByteStreamSplit:
		return nil
	case oldDictionary, format.RLEDictionary:
		return checkRuns(data[1:], int(data[0]), count)
	case format.RLE:
		runs, _, err := cutSized(data)
		if g.column.Type().Kind() != parquet.Boolean {
			return errRuns
		}
		return cmp.Or(err, checkRuns(runs, 1, count))
	case format.DeltaBinaryPacked, format.DeltaLengthByteArray:
		_, err := checkDeltas(data, count)
		return err
	case format.DeltaByteArray:
		return g.checkPrefixes(data, count)
	}
	return fmt.Errorf("the encoding %v cannot be read", encoding)
}

// checkRuns goes through the hybrid of run-length encoding and bit-packing. Writers pad the last run, by up to a block.
func checkRuns(data []byte, width, count int) error {
	for left := uint64(count) + 1024; len(data) > 0; {
		header, n := binary.Uvarint(data)
		run, size := header>>1, (width+7)/8
		if header&1 == 1 && run <= left {
			run, size = 8*run, int(run)*width
		}
		if n <= 0 || run > left {
			return errRuns
		}
		if run == 0 {
			size = 0
		}
		data, left = data[min(n+size, len(data)):], left-run
	}
	return nil
}

// checkDeltas goes through whole numbers that are packed as differences, and returns what follows them.
func checkDeltas(data []byte, count int) (rest []byte, err error) {
	number := func() uint64 {
		value, n := binary.Uvarint(data)
		if n <= 0 {
			err = errRuns
			return 0
		}
		data = data[n:]
		return value
	}
	block, parts, total, _ := number(), number(), number(), number()
	if err != nil || total > uint64(count) || parts == 0 || parts > block || block > 1<<16 {
		return nil, errRuns
	}
	for left := int(total) - 1; left > 0; {
		if number(); err != nil || int(parts) > len(data) {
			return nil, errRuns
		}
		widths := data[:parts]
		for data = data[parts:]; len(widths) > 0 && left > 0; widths, left = widths[1:], left-int(block/parts) {
			data = data[min(int(widths[0])*int(block/parts)/8, len(data)):]
		}
	}
	return data, nil
}

// checkPrefixes checks texts that each repeat the beginning of the one before.
func (g *guard) checkPrefixes(data []byte, count int) error {
	suffixes, err := checkDeltas(data, count)
	if err != nil {
		return err
	} else if _, err := checkDeltas(suffixes, count); err != nil {
		return err
	}
	lengths, err := parquet.DeltaBinaryPacked.DecodeInt32(nil, data[:len(data)-len(suffixes)])
	var total int64
	for _, length := range lengths {
		total += int64(uint32(length))
	}
	return cmp.Or(err, g.spend(total))
}
