package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/datasets"
	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
	"flowtopo/param"
	"flowtopo/signal"
)

type generateFlags struct {
	set                []string
	draw               datasets.Draw
	time, clean, phase bool
}

func newGenerate() *cobra.Command {
	registry := datasets.Registry()
	cmd := &cobra.Command{
		Use:   "generate NAME",
		Short: "Write a built-in data set as CSV",
		Long: "Write one draw of a data set as CSV. The same seed, repeat and parameters give the draw that a config gets.\n\n" +
			"The data sets, with the defaults of their parameters:\n\n" + show.Datasets(registry),
		Example: `  flowtopo generate chirp -o chirp.csv
  flowtopo generate chirp --set snr_db=20 --set samples=1000 --seed 7 -o noisy.csv
  flowtopo generate pedalling --time -o ride.csv --plot ride.png`,
		ValidArgs: registry.Names(),
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return fmt.Errorf("generate takes the name of one data set: %s", strings.Join(registry.Names(), ", "))
			}
			return nil
		},
	}
	var f generateFlags
	output := addOutputFlags(cmd)
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "set a parameter of the data set, as `KEY=VALUE`")
	cmd.Flags().Uint64Var(&f.draw.Seed, "seed", 1, "seed of the noise")
	cmd.Flags().IntVar(&f.draw.Repeat, "repeat", 0, "which draw of that seed, from 0")
	cmd.Flags().BoolVar(&f.time, "time", false, "begin with a column of seconds")
	cmd.Flags().BoolVar(&f.clean, "clean", false, "write the draw without its noise")
	cmd.Flags().BoolVar(&f.phase, "phase", false, "end with a column of the true phase, in radians")
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0], output) }
	return cmd
}

func (f *generateFlags) run(cmd *cobra.Command, name string, output *outputFlags) error {
	dataset, err := f.dataset(name)
	if err != nil {
		return usageError{err}
	}
	inputPath := ""
	if p, err := dataset.Params().Find("path"); err == nil {
		inputPath = p.String()
	}
	if err := output.check(inputPath); err != nil {
		return err
	}
	data, err := dataset.Load(cmd.Context(), f.draw)
	if err != nil {
		return err
	}
	x := data.Observed
	if f.clean && data.Clean.Len() > 0 {
		x = data.Clean
	}
	table, err := f.withTruth(x, data)
	if err != nil {
		return usageError{err}
	}
	if data.Simulated {
		fmt.Fprintf(cmd.ErrOrStderr(), "simulated: %s (%d rows)\n", data.Title, x.Len())
	}
	show.Warnings(cmd.ErrOrStderr(), data.Warnings)
	if err := output.write(cmd, func(w io.Writer) error { return new(recording.Recording).WriteCSV(w, table) }); err != nil {
		return err
	}
	return output.plot(func() figure.Figure {
		picture := show.ChannelsFigure(data.Title, x, data.Units)
		picture.Simulated = data.Simulated
		return picture
	})
}

func (f *generateFlags) dataset(name string) (datasets.Dataset, error) {
	var settings []param.Setting
	for _, assignment := range f.set {
		s, err := parseSetting(assignment)
		if err != nil {
			return nil, err
		}
		if s.Name = strings.TrimPrefix(s.Name, "dataset."); s.Name == "columns" && !strings.HasPrefix(s.Value, "[") {
			var names columnsFlag
			if err := names.Set(s.Value); err != nil {
				return nil, fmt.Errorf("--set columns: %w", err)
			}
			list, _ := json.Marshal(names) // strings always marshal
			s.Value = string(list)
		}
		settings = append(settings, s)
	}
	if f.draw.Repeat < 0 {
		return nil, fmt.Errorf("--repeat %d: draws count from 0", f.draw.Repeat)
	}
	return datasets.Registry().New(name, settings...)
}

// withTruth adds the columns of time and phase that were asked for.
func (f *generateFlags) withTruth(x signal.Signal, data datasets.Data) (signal.Signal, error) {
	table := signal.Signal{Channels: x.Channels}
	switch {
	case f.time && x.Rate == 0:
		return table, fmt.Errorf("--time: %s has no rate; it is counted in samples", data.Title)
	case f.phase && data.Phase == nil:
		return table, fmt.Errorf("--phase: the phase of %s is unknown", data.Title)
	}
	if f.time {
		table.Channels = slices.Concat([]string{"time (s)"}, table.Channels)
	}
	if f.phase {
		table.Channels = slices.Concat(table.Channels, []string{"phase"})
	}
	table.Values = make([]float64, 0, x.Len()*table.Dim())
	for i := range x.Len() {
		if f.time {
			table.Values = append(table.Values, float64(i)/x.Rate)
		}
		table.Values = append(table.Values, x.At(i)...)
		if f.phase {
			table.Values = append(table.Values, data.Phase[i])
		}
	}
	return table, nil
}
