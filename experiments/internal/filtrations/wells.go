package filtrations

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	// gridSide is the number of places along each axis at which wells are looked for.
	gridSide = 32
	// neckWidth is the clearance, as a share of the greatest, under which a passage parts two wells.
	neckWidth = 2.0 / 3
	// mostWells is what a wellSet holds. Only noise has more.
	mostWells = 31
)

// findWells returns the centre of each hole that the orbit goes round. A hole is a connected region that the
// orbit winds round on most turns and stays well clear of, so an orbit with a narrow waist has two.
func findWells(orbit []r2.Vec) []r2.Vec {
	places := gridOver(bounds(orbit))
	clearance := insideClearance(orbit, places)
	least := neckWidth * slices.Max(clearance)
	var wells []r2.Vec
	for {
		greatest := slices.Max(clearance)
		if greatest == 0 || greatest < least || len(wells) == mostWells {
			return wells
		}
		centre := slices.Index(clearance, greatest)
		wells = append(wells, places[centre])
		clearRegion(clearance, centre/gridSide, centre%gridSide, least)
	}
}

func bounds(points []r2.Vec) r2.Box {
	box := r2.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box.Min = r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}
		box.Max = r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}
	}
	return box
}

func gridOver(box r2.Box) []r2.Vec {
	places, size := make([]r2.Vec, 0, gridSide*gridSide), box.Size()
	for row := range gridSide {
		for column := range gridSide {
			places = append(places, r2.Vec{
				X: box.Min.X + size.X*(float64(column)+0.5)/gridSide,
				Y: box.Min.Y + size.Y*(float64(row)+0.5)/gridSide,
			})
		}
	}
	return places
}

// insideClearance returns each place's distance from the orbit's samples, or 0 for a place outside the orbit.
func insideClearance(orbit, places []r2.Vec) []float64 {
	turns := make([]int, len(places))
	var level []r2.Vec
	for i, place := range places {
		if i%gridSide == 0 {
			level = acrossLevel(orbit, place.Y, level[:0])
		}
		n := winding(level, place)
		turns[i] = max(n, -n)
	}
	most := slices.Max(turns)
	clearance := make([]float64, len(places))
	for i, place := range places {
		if turns[i] == 0 || 2*turns[i] < most {
			continue
		}
		clearance[i] = distanceTo(orbit, place)
	}
	return clearance
}

// acrossLevel keeps the first vertex and the ends of the edges that cross a level. The polygon then winds round each
// place on that level as before.
func acrossLevel(polygon []r2.Vec, y float64, kept []r2.Vec) []r2.Vec {
	kept = append(kept, polygon[0])
	for i, a := range polygon {
		if b := polygon[(i+1)%len(polygon)]; (a.Y > y) != (b.Y > y) {
			kept = append(kept, a, b)
		}
	}
	return kept
}

// distanceTo returns how far a place is from the nearest of the points.
func distanceTo(points []r2.Vec, place r2.Vec) float64 {
	nearest := math.Inf(1)
	for _, p := range points {
		if squared := r2.Norm2(r2.Sub(p, place)); squared < nearest {
			nearest = squared
		}
	}
	return math.Sqrt(nearest)
}

// clearRegion zeroes the connected region of cells that hold at least least, which is positive.
func clearRegion(cells []float64, row, column int, least float64) {
	if min(row, column) < 0 || max(row, column) >= gridSide || cells[row*gridSide+column] < least {
		return
	}
	cells[row*gridSide+column] = 0
	for down := -1; down <= 1; down++ {
		for across := -1; across <= 1; across++ {
			clearRegion(cells, row+down, column+across, least)
		}
	}
}
