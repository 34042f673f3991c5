package filtrations

import "flowtopo/internal/figure"

// Edges are pink and neighbourhoods green, as in the paper.
func edgeMarks(width float64) figure.Segments {
	return figure.Segments{Style: figure.Style{Colour: figure.Pink, Width: width}, Label: "edges"}
}

func neighbourhoodMarks() figure.Polygons {
	return figure.Polygons{Fill: figure.Style{Colour: figure.Green}.Faded(0.22), Merged: true, Label: "neighbourhoods"}
}
