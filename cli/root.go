package cli

import (
	"github.com/spf13/cobra"

	"flowtopo/internal/version"
)

func init() { cobra.EnableCommandSorting = false } // the help lists commands in the order in which people use them

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "flowtopo",
		Short: "Persistent homology, denoising and return times of recurrent signals",
		Long: `Persistent homology, denoising and return times of recurrent signals.

flowtopo is an independent implementation of the paper "Flow-Aware Ellipsoidal Filtration for Persistent
Homology of Recurrent Signals". Data goes to standard output, and everything else to standard error. The exit
status is 0 when done, 1 on failure, and 2 for a mistake in the command line or in a config.`,
		Example: `  flowtopo reproduce --out results/paper
  flowtopo generate pedalling --time -o ride.csv
  flowtopo denoise ride.csv -o clean.csv`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	addGroup(root, "Experiments:", newReproduce(), newRun(), newStatus(), newMerge(), newSubmit(), newPrune(), newVerify(),
		newWork(), newMeasure())
	addGroup(root, "Recordings:", newInspect(), newDenoise(), newCycles(), newRecurrence(), newPersistence(), newRQA())
	addGroup(root, "What is built in:", newMethods(), newGenerate(), newSchema())
	return root
}

// refuseUnknownTopics adds cobra's own commands, which would take a wrong argument for a wish to see the help.
func refuseUnknownTopics(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "help":
			cmd.Args = func(_ *cobra.Command, topic []string) error {
				_, _, err := root.Find(topic)
				return err
			}
		case "completion":
			cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() } // only then are arguments checked
		}
	}
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
		offerChoices(cmd)
		root.AddCommand(cmd)
	}
}
