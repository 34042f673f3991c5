package claims

import (
	"fmt"
	"slices"
	"strings"

	"flowtopo/experiments/internal/controls"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

const (
	controlsConfig = "controls"
	answerFigure   = "answer"
	adaptiveBalls  = "cknn-standardised" // which ignore units and adapt to the density, but have no direction
)

var (
	paperTasks = []controls.Case{
		{Task: controls.Loop, Dataset: "hamiltonian"}, {Task: controls.Denoising, Dataset: "chirp"},
		{Task: controls.Returns, Dataset: "chirp"},
	}
	answerMethods = []string{"ellipsoid", "rips", "rips-standardised", adaptiveBalls}
)

func allTasksOn(datasets ...string) (cases []controls.Case) {
	for _, dataset := range datasets {
		for _, task := range controls.Tasks {
			cases = append(cases, controls.Case{Task: task, Dataset: dataset})
		}
	}
	return cases
}

// record counts the cases in which a method is surely better than the ellipsoids, neither, and surely worse.
type record struct{ wins, ties, losses int }

// recordOf is false unless every case has the method, with enough draws for a verdict.
func recordOf(rows []controls.Row, label string, cases []controls.Case) (r record, complete bool) {
	for _, c := range cases {
		switch row, _ := c.Find(rows, label); {
		case row.Draws < minDraws:
			return record{}, false
		case row.DifferenceLow > 0:
			r.wins++
		case row.DifferenceHigh < 0:
			r.losses++
		default:
			r.ties++
		}
	}
	return r, true
}

func (r record) String() string {
	return fmt.Sprintf("win %d, tie %d and lose %d", r.wins, r.ties, r.losses)
}

// explain adds what the controls say to the conclusion, if they compare with the ellipsoids.
func explain(conclusion *runner.Conclusion, results runner.Results) error {
	rows, err := controls.Rows(results)
	if len(rows) == 0 || results.Methods[0].Label != "ellipsoid" {
		return err
	}
	conclusion.Findings = append(conclusion.Findings, runner.Finding{
		Config: results.Config, Title: "Which part does the work?", Text: tellControls(rows),
		Figures: []runner.Exhibit{lead(controls.Table, ours)},
	})
	onPaper, ok := recordOf(rows, adaptiveBalls, paperTasks)
	if !ok || conclusion.Answer == nil {
		return nil
	}
	text := "The paper's tasks do need more than balls."
	if onPaper.losses == 0 {
		text = "But the paper's tasks do not need the flow's direction."
	}
	text += fmt.Sprintf(" On its three simulated tasks, balls that only ignore units and adapt to the density %s "+
		"against ellipsoids.", onPaper)
	if turned, ok := recordOf(rows, adaptiveBalls, allTasksOn("bent-chirp", "rotated-chirp")); ok {
		text += fmt.Sprintf(" On a bent and a rotated chirp they %s.", turned)
	}
	conclusion.Answer = append(conclusion.Answer, text)

	f := figure.Figure{Title: "The paper's three tasks", Columns: 1, PanelWidth: 175, PanelHeight: 44}
	for _, c := range paperTasks {
		f.Panels = append(f.Panels, controls.Panel(results, rows, c, answerMethods))
	}
	const caption = ours + " Ellipsoids beside the paper's balls (rips), those on standardised channels, and those that also " +
		"adapt to the density (cknn). Each is at its best scale; further right is better."
	conclusion.Figures = append(conclusion.Figures, sweepplot.Source{Simulated: true}.Figure(answerFigure, caption, f))
	conclusion.Lead = answerFigure
	return nil
}

func tellControls(rows []controls.Row) string {
	sentences := []string{"An ellipsoid ignores units, adapts to the density and points along the flow. Each control " +
		"does only some of this, on the same draws and with the same choice of scales. It wins or loses a case if the 95% " +
		"interval of its difference from the ellipsoids leaves out zero."}
	var cases []controls.Case
	for _, row := range rows {
		if c := (controls.Case{Task: row.Task, Dataset: row.Dataset}); !slices.Contains(cases, c) {
			cases = append(cases, c)
		}
	}
	for _, control := range []struct{ label, subject string }{
		{"rips", "The paper's balls"}, {"rips-standardised", "Balls on standardised channels"},
		{adaptiveBalls, "Those that also adapt to the density"}, {"rips-velocity", "Balls on position and velocity"},
		{"temporal-only", "Ellipsoids from neighbours in time alone"}, {"spatial-only", "Those from neighbours in space alone"},
		{"tangent", "Those whose neighbours must move the same way"},
	} {
		if r, ok := recordOf(rows, control.label, cases); ok {
			sentences = append(sentences, fmt.Sprintf("%s %s.", control.subject, r))
		}
	}
	return strings.Join(sentences, " ")
}
