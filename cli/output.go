package cli

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"flowtopo/internal/atomicfile"
	"flowtopo/internal/figure"
)

// outputFlags says where a file command's data and picture go.
type outputFlags struct {
	path     string
	plotPath string
}

func addOutputFlags(cmd *cobra.Command) *outputFlags {
	f := &outputFlags{}
	cmd.Flags().StringVarP(&f.path, "output", "o", "", "write to this `file` instead of standard output; .gz compresses it")
	cmd.Flags().StringVar(&f.plotPath, "plot", "", "draw the result in this .svg, .png or .pdf `file`")
	return f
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
	if err := checkName(flag, path); err != nil {
		return usageError{fmt.Errorf("%s %s: %w", flag, path, err)}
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
	input, err := os.Stat(inputPath)
	if inputPath == "-" {
		input, err = os.Stdin.Stat()
	}
	if err == nil && existing.Mode().IsRegular() && os.SameFile(input, existing) {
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

// checkName refuses a name that would belie the file's content, and a flag that was taken for a name.
func checkName(flag, path string) error {
	_, notPicture := figure.FormatOf(path)
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	switch {
	case strings.HasPrefix(path, "--"):
		return fmt.Errorf("a file's name must follow %s; for this one, write ./%s", flag, path)
	case flag == "--plot":
	case notPicture == nil:
		return errors.New("the output is text; --plot draws a picture")
	case slices.Contains([]string{".wav", ".npy", ".npz", ".xlsx", ".xls", ".mat", ".parquet", ".zip"}, extension):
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
