package cli

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"flowtopo/datasets/recording"
	"flowtopo/internal/atomicfile"
	"flowtopo/internal/figure"
	"flowtopo/signal"
)

// outputFlags says where a file command's data and picture go.
type outputFlags struct {
	path     string
	plotPath string
	formats  bool // the data is a signal, in the format that the path asks for
}

func addOutputFlags(cmd *cobra.Command) *outputFlags {
	f := &outputFlags{}
	cmd.Flags().StringVarP(&f.path, "output", "o", "", "write to this `file` instead of standard output; .gz compresses it")
	cmd.Flags().StringVar(&f.plotPath, "plot", "", "draw the result in this .svg, .png or .pdf `file`")
	return f
}

// offerFormats lets the ending of -o choose the format of a signal.
func (f *outputFlags) offerFormats(cmd *cobra.Command) {
	f.formats = true
	cmd.Flags().Lookup("output").Usage = "write to this `file`, in the format that its ending asks for; .gz compresses it"
}

// checkFormat tells, before any work is done, what the output's format cannot hold of a recording.
func (f *outputFlags) checkFormat(cmd *cobra.Command, read *recording.Recording) error {
	if !f.formats {
		return nil
	}
	format, _ := recording.OutputOf(f.path) // check has accepted it
	warnings, err := read.CheckOutput(format)
	if err != nil {
		return usageError{fmt.Errorf("-o %s: %w; see --rate", f.path, err)}
	}
	printWarnings(cmd, warnings)
	return nil
}

// writeSignal writes x, which has a sample for each of the recording's.
func (f *outputFlags) writeSignal(cmd *cobra.Command, read *recording.Recording, x signal.Signal) error {
	format, _ := recording.OutputOf(f.path) // as above
	return f.write(cmd, func(w io.Writer) error { return read.Write(w, x, format) })
}

// destination is the path that a flag gives; empty if it was not given.
type destination struct{ flag, path string }

// check refuses, before any work is done, outputs that cannot be written or would destroy the input or one
// another. It takes any further outputs that the command has.
func (f *outputFlags) check(inputPath string, more ...destination) error {
	if _, err := figure.FormatOf(f.plotPath); f.plotPath != "" && err != nil {
		return usageError{fmt.Errorf("--plot: %w", err)}
	}
	var taken []destination // with absolute paths
	for _, output := range append([]destination{{"-o", f.path}, {"--plot", f.plotPath}}, more...) {
		if output.path == "" {
			continue
		}
		place, err := filepath.Abs(output.path)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(taken, func(d destination) bool { return d.path == place }); i >= 0 {
			return usageError{fmt.Errorf("%s and %s both name %s", taken[i].flag, output.flag, output.path)}
		}
		taken = append(taken, destination{output.flag, place})
		if err := checkName(output.flag, output.path, f.formats && output.flag == "-o"); err != nil {
			return usageError{fmt.Errorf("%s %s: %w", output.flag, output.path, err)}
		}
		if err := checkOutput(output.flag, output.path, inputPath); err != nil {
			return err
		}
	}
	return nil
}

// checkOutput checks the path that one flag gives.
func checkOutput(flag, path, inputPath string) error {
	if path == "-" {
		return nil
	}
	existing, err := os.Stat(path)
	if err != nil {
		if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
			return fmt.Errorf("%s %s: there is no folder %s", flag, path, filepath.Dir(path))
		}
		return nil
	}
	if existing.IsDir() {
		return usageError{fmt.Errorf("%s %s: that is a folder; give a file's name", flag, path)}
	}
	if existing.Mode().IsRegular() && isInput(existing, inputPath) {
		return usageError{fmt.Errorf("%s %s would overwrite the input: choose another name", flag, path)}
	}
	if existing.Mode().IsRegular() { // a rename would replace even a file that its owner has protected
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
		}
		return file.Close()
	}
	return nil
}

// isInput reports whether file is one of those behind the input.
func isInput(file os.FileInfo, inputPath string) bool {
	if inputPath == "-" {
		input, err := os.Stdin.Stat()
		return err == nil && os.SameFile(input, file)
	}
	paths, _ := recording.Files(context.Background(), inputPath) // reading the input will tell what is wrong with it
	return slices.ContainsFunc(append(paths, inputPath), func(path string) bool {
		input, err := os.Stat(path)
		return err == nil && os.SameFile(input, file)
	})
}

// checkName refuses a name that would belie the file's content, and a flag that was taken for a name.
func checkName(flag, path string, isSignal bool) error {
	format, unwritten := recording.OutputOf(path)
	_, notPicture := figure.FormatOf(path)
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	switch {
	case strings.HasPrefix(path, "--"):
		return fmt.Errorf("a file's name must follow %s; for this one, write ./%s", flag, path)
	case flag == "--plot":
	case notPicture == nil:
		return errors.New("the output is data; --plot draws a picture")
	case isSignal:
		return unwritten
	case unwritten != nil, format == recording.WAV, format == recording.NPY, format == recording.Parquet:
		return fmt.Errorf("the output is text, never %s: end the name in .csv or .csv.gz", extension)
	}
	return nil
}

// write lets fill write the data. A file appears whole or not at all, and is compressed if its name says so.
func (f *outputFlags) write(cmd *cobra.Command, fill func(io.Writer) error) error {
	if strings.EqualFold(filepath.Ext(f.path), ".gz") {
		return atomicfile.Write(f.path, func(w io.Writer) error {
			compressed := gzip.NewWriter(w)
			return cmp.Or(fill(compressed), compressed.Close())
		})
	}
	if f.path != "" && f.path != "-" {
		return atomicfile.Write(f.path, fill)
	}
	buffered := bufio.NewWriterSize(cmd.OutOrStdout(), 1<<16)
	if err := fill(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// plot saves what render draws, if a picture was asked for.
func (f *outputFlags) plot(render func(format string) ([]byte, error)) error {
	if f.plotPath == "" {
		return nil
	}
	format, err := figure.FormatOf(f.plotPath)
	if err != nil {
		return err
	}
	picture, err := render(format)
	if err != nil {
		return fmt.Errorf("drawing %s: %w", f.plotPath, err)
	}
	return atomicfile.WriteBytes(f.plotPath, picture)
}
