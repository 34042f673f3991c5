package cli

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/verify"
)

func newVerify() *cobra.Command {
	var tolerance verify.Tolerance
	cmd := &cobra.Command{
		Use:   "verify GOT WANT",
		Short: "Compare two result folders' tables within a tolerance",
		Long: `Compare every table of the result folder WANT with the same table of GOT.

Rows are paired by their keys, the fewest leading columns that tell WANT's rows apart, and
columns by their names. Numbers may differ by atol + rtol * |wanted|; text must be equal.
Each missing table, column or row, each unexpected row and each cell that differs gets a
line on standard output, and the exit status is then 1. GOT may have more tables and columns.`,
		Example: "  flowtopo reproduce --out results/paper\n  flowtopo verify results/paper results/reference",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 2 {
				return errors.New("verify takes two result folders: the one to check, and then the reference")
			}
			return nil
		},
		ValidArgsFunction: completeFolders,
		RunE: func(cmd *cobra.Command, args []string) error {
			if sum := tolerance.Relative + tolerance.Absolute; !(min(tolerance.Relative, tolerance.Absolute) >= 0) ||
				math.IsInf(sum, 0) {
				return usageError{errors.New("--rtol and --atol must be finite, and at least 0")}
			}
			outcome, err := verify.Folders(cmd.Context(), args[0], args[1], tolerance)
			if err != nil {
				return err
			}
			for _, difference := range outcome.Differences {
				fmt.Fprintln(cmd.OutOrStdout(), difference)
			}
			if n := len(outcome.Differences); n > 0 {
				return fmt.Errorf("%s does not match %s (differences: %d)", args[0], args[1], n)
			}
			fmt.Fprintf(cmd.OutOrStdout(), "%s matches %s (tables: %d, cells: %d)\n",
				args[0], args[1], outcome.Tables, outcome.Cells)
			return nil
		},
	}
	cmd.Flags().Float64Var(&tolerance.Relative, "rtol", 1e-6, "relative tolerance")
	cmd.Flags().Float64Var(&tolerance.Absolute, "atol", 1e-12, "absolute tolerance, for values near zero")
	return cmd
}
