package experiments_test

import (
	"fmt"

	"flowtopo/experiments"
	"flowtopo/runner"
)

func ExampleCatalog() {
	catalog := experiments.Catalog()
	fmt.Println(catalog.Experiments.Names())

	_, err := catalog.Plan(runner.Source{
		Path:    "mine.yaml",
		Content: []byte("experiment: denoising\ndataset: chirp\nmethods: [ellipsoid, spline]\n"),
	})
	fmt.Println(err)
	// Output:
	// [filtrations denoising accelerometer recurrence cycles controls]
	// <nil>
}
