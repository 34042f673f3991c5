package runner

import "flowtopo/runner/internal/schema"

// Schema returns the JSON Schema of the configs that the catalog can run.
func (c Catalog) Schema() ([]byte, error) { return schema.JSON(c.registries()) }

// Reference returns a Markdown page that lists every plug-in with its parameters.
func (c Catalog) Reference() []byte { return schema.Markdown(c.registries()) }
