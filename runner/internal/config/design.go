package config

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"flowtopo/internal/secret"
	"flowtopo/param"
)

// BudgetParam binds the key "budget".
func BudgetParam(v *int) param.Param {
	return param.Int(v, "budget", "the most settings that each method tries, drawn at random from the sweep's").
		Between(1, MaxJobs).Or("none", 0)
}

// readTimeLimit takes seconds, or a number with a unit.
func readTimeLimit(n *node) (time.Duration, error) {
	if n == nil || n.text == "none" {
		return 0, nil
	}
	text := n.text
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(seconds) {
		text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return 0, n.errorf("time_limit: %q is not a time such as 90 (seconds), 10m or 1h30m, or none", n.text)
	}
	return limit, nil
}

// readDesign reads which axes move together, and which are sampled.
func (l *loader) readDesign(root *node, c *Config) error {
	if err := l.readPairs(root.get("paired")); err != nil {
		return err
	}
	if n := root.get("budget"); n != nil {
		if err := set(BudgetParam(&c.Budget), n); err != nil {
			return err
		}
	}
	if n := root.get("budget_axes"); n != nil {
		if root.get("budget") == nil {
			return n.errorf("budget_axes needs a \"budget\"")
		}
		axes, err := l.namedAxes(n)
		for _, a := range axes {
			l.axes[a].Sampled = c.Budget > 0
		}
		if err != nil || axes != nil {
			return err
		}
	}
	// Settings are comparable only if each meets all the data, so the methods' axes are the ones to thin out.
	ofMethods := slices.ContainsFunc(l.axes, func(a Axis) bool { return a.Section == Methods })
	for a, axis := range l.axes {
		l.axes[a].Sampled = c.Budget > 0 && (axis.Section == Methods || !ofMethods)
	}
	return nil
}

// readPairs takes one list of axes, or a list of such lists.
func (l *loader) readPairs(n *node) error {
	if n == nil || n.kind == null || n.kind == list && n.items == nil {
		return nil
	}
	groups := n.asList()
	if groups[0].kind != list {
		groups = []*node{n}
	}
	for g, group := range groups {
		axes, err := l.namedAxes(group)
		if err != nil {
			return err
		} else if len(axes) < 2 {
			return group.errorf("paired needs two or more keys of the sweep, such as [methods.knn.k, methods.knn.embed]")
		}
		for _, a := range axes {
			if l.axes[a].Pair != 0 {
				return group.errorf("%s is paired twice: put all axes that move together in one list", l.axes[a].Key)
			}
			l.axes[a].Pair = g + 1
		}
	}
	return nil
}

func (l *loader) namedAxes(n *node) ([]int, error) {
	var keys []string
	for _, axis := range l.axes {
		keys = append(keys, axis.Key)
	}
	var axes []int
	for _, item := range n.asList() {
		a := slices.Index(keys, item.text)
		if item.kind != scalar {
			return nil, item.errorf("a list of the sweep's keys is needed here")
		} else if a < 0 {
			return nil, item.errorf("%w", param.Unknown("axis", item.text, keys))
		}
		axes = append(axes, a)
	}
	return axes, nil
}

// checkAxes refuses pairs of unequal length, and values that would give two jobs the same row. A paired axis may
// repeat a value where a partner tells the two apart.
func (l *loader) checkAxes(c Config) error {
	for a, axis := range c.Axes {
		var telling []Axis
		for b, other := range c.Axes {
			if a != b && !axis.isPairedWith(other) {
				continue
			}
			if len(other.Values) != len(axis.Values) {
				return l.swept[a].errorf("%s has %d values and %s has %d, but paired axes need equally many",
					axis.Key, len(axis.Values), other.Key, len(other.Values))
			}
			if c.covers(other, axis) {
				telling = append(telling, other)
			}
		}
		seen := map[string]bool{}
		for v, cell := range axis.Cells {
			var values []string
			for _, other := range telling {
				values = append(values, other.Values[v])
			}
			tuple := strings.Join(values, "\x00")
			if seen[tuple] {
				return l.swept[a].errorf("%s has the value %s twice", axis.Key, secret.HideURL(cell))
			}
			seen[tuple] = true
		}
	}
	return nil
}

func (a Axis) isPairedWith(b Axis) bool { return a.Pair != 0 && a.Pair == b.Pair }

// covers reports whether axis a applies to every job that b applies to.
func (c Config) covers(a, b Axis) bool {
	if a.Section == Options || a.Section == Datasets && len(a.Labels) == len(c.Datasets) {
		return true
	}
	return !slices.ContainsFunc(b.Labels, func(label string) bool { return !a.appliesTo(b.Section, label) })
}
