package recording_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"flowtopo/datasets/recording"
)

func ExampleRead() {
	const export = `Logger 3000, serial 12
Time (ms);Light;Acc X (g);Acc Y (g);Acc Z (g)
0;310;0,02;-0,98;0,11
20;305;0,05;-1,01;0,09
`
	r, err := recording.Read(context.Background(), strings.NewReader(export), "export.csv", recording.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Signal.Channels, r.Units, r.Signal.Rate)
	if err := r.WriteCSV(os.Stdout, r.Signal); err != nil {
		log.Fatal(err)
	}
	// Output:
	// [Acc X Acc Y Acc Z] [g g g] 50
	// Time (ms),Acc X (g),Acc Y (g),Acc Z (g)
	// 0,0.02,-0.98,0.11
	// 20,0.05,-1.01,0.09
}
