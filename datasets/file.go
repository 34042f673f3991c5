package datasets

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"flowtopo/datasets/recording"
	"flowtopo/param"
)

// file is a recording. With noise added, the recording itself is the clean signal.
type file struct {
	path, credit string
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
		param.List{param.Text(&f.path, "path", "the file to read").AsInput()},
		f.download.Params(),
		param.List{param.Text(&f.credit, "credit", "who recorded it, and its licence")},
		f.contentParams())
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
		return Data{}, err
	}
	data := Data{Observed: read.Signal, Units: read.Units, Title: title, Credit: f.credit, Warnings: read.Warnings}
	if !f.noise.isNone() {
		data.Clean = read.Signal
		data.Observed, err = f.noise.addTo(data.Clean, draw.stream("file noise", f.contentParams(), f.defaults))
	}
	return data, err
}

// locate returns the file to read and the name that its user knows it by. A path comes before a url.
func (f *file) locate(ctx context.Context) (path, title string, err error) {
	switch {
	case f.path != "":
		return f.path, filepath.Base(f.path), f.download.verify(f.path)
	case f.download.url != "":
		path, err = f.download.fetch(ctx)
		return path, f.download.name(), err
	}
	return "", "", errors.New("data set file: give dataset.path, or dataset.url with dataset.sha256")
}
