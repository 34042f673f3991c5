package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"flowtopo/configs"
	"flowtopo/param"
	"flowtopo/runner"
)

// paperConfigs are the paper's experiments in its order, then the controls and the other readings.
var paperConfigs = []string{
	"paper/filtrations", "paper/denoising", "paper/accelerometer", "paper/recurrence",
	"controls/controls", "readings/reading-edges", "readings/reading-phase", "readings/reading-scales",
}

func newReproduce() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reproduce",
		Short: "Run the paper's four experiments, and test its claims",
		Long: `Run the paper's four experiments from the configs built into this program, and write their tables and
figures, a verdict on each claim, and a report. Controls show which part of the method does the work.

The paper's cycling recording is not included, so its experiment runs on a simulated one. With --recording it
runs on your file instead, which --columns, --rows and the like describe.`,
		Example: "  flowtopo reproduce --out results/paper",
		Args:    cobra.NoArgs,
	}
	flags := addRunFlags(cmd, filepath.Join("results", "paper"))
	recording := cmd.Flags().String("recording", "", "run the accelerometer experiment on this `file`")
	input := addInputFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		overrides, err := recordingOverrides(cmd, *recording, input)
		if err != nil {
			return err
		}
		var sources []runner.Source
		for _, name := range paperConfigs {
			content, err := configs.Files.ReadFile(name + ".yaml")
			if err != nil {
				return err
			}
			source := runner.Source{Path: "configs/" + name + ".yaml", Content: content}
			if name == "paper/accelerometer" {
				source.Overrides = overrides
			}
			sources = append(sources, source)
		}
		return flags.run(cmd, sources)
	}
	return cmd
}

// recordingOverrides puts the user's recording, if there is one, in the place of the simulated one. It reads the
// file, so that a bad one is refused before any job runs.
func recordingOverrides(cmd *cobra.Command, path string, input *inputFlags) ([]string, error) {
	var settings []string
	for _, p := range input.options.Params() {
		flag := strings.ReplaceAll(p.Name, "_", "-")
		if !cmd.Flags().Changed(flag) {
			continue
		}
		if path == "" {
			return nil, usageError{fmt.Errorf("--%s describes a recording: give one with --recording", flag)}
		}
		value := p.String() // a list's JSON is YAML too
		if p.Kind != param.KindList {
			value = strconv.Quote(value)
		}
		settings = append(settings, "dataset."+p.Name+"="+value)
	}
	switch {
	case !cmd.Flags().Changed("recording"):
		return nil, nil
	case path == "" || path == "-":
		return nil, usageError{errors.New("--recording needs the name of a file")}
	}
	if _, err := input.read(cmd, path); err != nil {
		return nil, err
	}
	path, err := filepath.Abs(path) // which, unlike "[1].csv", is never read as YAML
	// A recording is the same in every repeat.
	return append([]string{"dataset=file", "dataset.path=" + path, "repeats=1"}, settings...), err
}
