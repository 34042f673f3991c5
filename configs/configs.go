// Package configs holds the configs that ship with flowtopo, so that the binary runs them without a checkout.
package configs

import "embed"

// Files has a folder for each group of configs, such as paper and sweeps.
//
//go:embed */*.yaml
var Files embed.FS
