package datasets_test

import (
	"context"
	"fmt"
	"log"

	"flowtopo/datasets"
	"flowtopo/param"
)

func ExampleRegistry() {
	chirp, err := datasets.Registry().New("chirp", param.Setting{Name: "snr_db", Value: "20"})
	if err != nil {
		log.Fatal(err)
	}
	data, err := chirp.Load(context.Background(), datasets.Draw{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Observed.Len(), data.Observed.Channels, data.Observed.Rate, data.Clean.At(0))
	// Output: 500 [x y] 249.5 [10 0]
}
