package datasets

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"flowtopo/datasets/recording"
	"flowtopo/internal/once"
	"flowtopo/internal/secret"
	"flowtopo/param"
	"flowtopo/signal"
)

// file is a recording. With noise added, the recording itself is the clean signal.
type file struct {
	path, labels string
	credit       string
	simulated    bool
	download     download
	reading      recording.Options
	noise        noise
	defaults     []param.Setting
}

func newFile() *file {
	f := &file{noise: noNoise(), download: download{timeout: 30}}
	f.reading.OptionPrefix = "dataset."
	f.defaults = f.Params().Settings()
	return f
}

func (f *file) Params() param.List {
	return slices.Concat(
		param.List{recordingParam(&f.path, "path", "the file to read; a pattern such as lab/*/imu.csv gives a data set for each")},
		f.download.Params(),
		param.List{
			param.Text(&f.credit, "credit", "who recorded it, and its licence"),
			param.Bool(&f.simulated, "simulated", "the file holds a simulation, which tables and figures then say"),
			recordingParam(&f.labels, "labels", "a file of its cycles: a column sample or seconds, perhaps with a column period, "+
				"or WFDB annotations"),
		},
		f.contentParams())
}

// recordingParam binds the path of a recording, all of whose files count as inputs.
func recordingParam(path *string, name, doc string) param.Param {
	p := param.Text(path, name, doc).AsInput()
	p.Companions = func(path string) []string {
		files, _ := recording.Files(context.Background(), path) // the job meets the same error
		return files[min(1, len(files)):]
	}
	return p
}

// contentParams leaves out where the file is kept, which must not change a draw.
func (f *file) contentParams() param.List { return slices.Concat(f.reading.Params(), f.noise.Params()) }

func (f *file) Load(ctx context.Context, draw Draw) (Data, error) {
	path, title, err := f.locate(ctx)
	if err != nil {
		return Data{}, err
	}
	read, err := recording.ReadFile(ctx, path, f.reading)
	if err != nil {
		return Data{}, unquoted(err, path)
	}
	data := Data{
		Observed: read.Signal, Units: read.Units, Title: title, Warnings: read.Warnings,
		Credit: secret.Hide(f.credit), Simulated: f.simulated,
	}
	if f.labels != "" {
		if err := f.label(ctx, &data, read); err != nil {
			return Data{}, err
		}
	}
	if !f.noise.isNone() {
		data.Clean = read.Signal
		purpose := "file noise " + fingerprint(data.Clean)
		data.Observed, err = f.noise.addTo(ctx, data.Clean, draw.stream(purpose, f.contentParams(), f.defaults))
	}
	return data, err
}

// fingerprint gives each recording its own noise, whatever its name, its folder and its format.
func fingerprint(x signal.Signal) string {
	sum := sha256.New()
	for values := range slices.Chunk(x.Values, 1<<12) {
		_ = binary.Write(sum, binary.LittleEndian, values) // a hash takes all
	}
	return hex.EncodeToString(sum.Sum(nil))
}

var quotation = once.Pattern(`"(?:[^"\\]|\\.)*"`)

// unquoted takes the file's own text out of a reader's error. The error goes into a report, which is passed on, and a
// pattern or a stranger's config can name a file that is private.
func unquoted(err error, path string) error {
	text, named := strings.CutPrefix(err.Error(), path)
	if !named || !quotation().MatchString(text) {
		return err
	}
	return fmt.Errorf("%s%s (flowtopo inspect shows the text)", path, quotation().ReplaceAllString(text, `"…"`))
}

// locate returns the file to read and the name that its user knows it by. A path comes before a url.
func (f *file) locate(ctx context.Context) (path, title string, err error) {
	switch {
	case f.path != "":
		return f.path, filepath.Base(f.path), f.download.verify(ctx, f.path)
	case f.download.url != "":
		path, err = f.download.fetch(ctx)
		return path, f.download.name(), err
	}
	return "", "", errors.New("data set file: give dataset.path, or dataset.url with dataset.sha256")
}
