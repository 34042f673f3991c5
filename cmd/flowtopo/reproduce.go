package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"flowtopo/configs"
	"flowtopo/runner"
)

func init() { commands = append(commands, newReproduceCommand) }

// paperConfigs are in the paper's order.
var paperConfigs = []string{"filtrations", "denoising", "accelerometer", "recurrence"}

// recordingFlags are the parameters of the data set "file" that reproduce has flags for.
var recordingFlags = []struct{ name, usage string }{
	{"columns", "the recording's channels, as `A,B,C`"},
	{"rows", "the part of the recording to use, as `FROM:TO`"},
	{"rate", "the recording's sampling rate in `Hz`"},
}

func newReproduceCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reproduce",
		Short: "Run the paper's four experiments, and test its claims",
		Long: `Run the paper's four experiments from the configs built into this program, and write their tables and
figures, a verdict on each claim, and a report.

The paper's cycling recording is not included, so its experiment runs on a simulated one. With --recording it
runs on your file instead.`,
		Example: "  flowtopo reproduce --out results/paper",
		Args:    cobra.NoArgs,
	}
	flags := addRunFlags(cmd, filepath.Join("results", "paper"))
	cmd.Flags().String("recording", "", "run the accelerometer experiment on this `file`")
	for _, flag := range recordingFlags {
		cmd.Flags().String(flag.name, "", flag.usage)
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		overrides, err := recordingOverrides(cmd)
		if err != nil {
			return usageError{err}
		}
		var sources []runner.Source
		for _, name := range paperConfigs {
			content, err := configs.Files.ReadFile("paper/" + name + ".yaml")
			if err != nil {
				return err
			}
			source := runner.Source{Path: "configs/paper/" + name + ".yaml", Content: content}
			if name == "accelerometer" {
				source.Overrides = overrides
			}
			sources = append(sources, source)
		}
		return flags.run(cmd, sources)
	}
	return cmd
}

// recordingOverrides puts the user's recording in the place of the simulated one.
func recordingOverrides(cmd *cobra.Command) ([]string, error) {
	recording := cmd.Flags().Lookup("recording")
	path, err := filepath.Abs(recording.Value.String()) // which, unlike "[1].csv", is never read as YAML
	if err != nil {
		return nil, err
	}
	overrides := []string{"dataset=file", "dataset.path=" + path, "repeats=1"} // a recording has one draw
	for _, flag := range recordingFlags {
		if !cmd.Flags().Changed(flag.name) {
			continue
		}
		if !recording.Changed {
			return nil, fmt.Errorf("--%s describes a recording: give one with --recording", flag.name)
		}
		text := cmd.Flags().Lookup(flag.name).Value.String()
		value := strconv.Quote(text)
		if flag.name == "columns" {
			value = "[" + strings.ReplaceAll(value, ",", `","`) + "]"
		}
		overrides = append(overrides, "dataset."+flag.name+"="+value)
	}
	switch {
	case !recording.Changed:
		return nil, nil
	case recording.Value.String() == "" || recording.Value.String() == "-":
		return nil, errors.New("--recording needs the name of a file")
	}
	return overrides, nil
}
