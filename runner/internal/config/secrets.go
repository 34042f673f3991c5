package config

import (
	"slices"

	"flowtopo/internal/secret"
)

// Public returns the config as it may be stored and shown: without the password of any URL.
func (c Config) Public() Config {
	c.Experiment, c.Datasets, c.Methods = c.Experiment.public(), each(c.Datasets, Choice.public), each(c.Methods, Choice.public)
	c.Axes = each(c.Axes, func(a Axis) Axis {
		a.Values, a.Cells = each(a.Values, secret.HideURL), each(a.Cells, secret.HideURL)
		return a
	})
	return c
}

func (c Choice) public() Choice {
	c.Settings = slices.Clone(c.Settings)
	for i, setting := range c.Settings {
		c.Settings[i].Value = secret.HideURL(setting.Value)
	}
	return c
}

func each[T any](items []T, change func(T) T) []T {
	items = slices.Clone(items)
	for i, item := range items {
		items[i] = change(item)
	}
	return items
}
