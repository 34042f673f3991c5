package methods

import "fmt"

// Notes tells the user what a method decided for itself and what it doubts.
type Notes struct {
	Choices  []Choice
	Warnings []string
	// NoLoop is the reason why the method found no loop or cycle to work with, or empty if it found one or
	// needs none. Without a loop a denoiser leaves cycles unused, and an estimator gives no lags.
	NoLoop string
	Loop   *Loop // the loop that was sought to set the scale, or nil if none was
}

// Choice is one decision, such as {"period", "59.8 samples"}.
type Choice struct{ Name, Value string }

// Chose records a decision.
func (n *Notes) Chose(name, format string, args ...any) {
	n.Choices = append(n.Choices, Choice{Name: name, Value: fmt.Sprintf(format, args...)})
}

// Warn records a doubt.
func (n *Notes) Warn(format string, args ...any) {
	n.Warnings = append(n.Warnings, fmt.Sprintf(format, args...))
}
