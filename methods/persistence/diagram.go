package persistence

// Edge is a pair of vertices, the lower first.
type Edge struct{ U, V int }

// NoEdge stands where a bar has no such edge: at the birth of a component, or for a death that never comes.
var NoEdge = Edge{-1, -1}

// Bar is the life of one component or loop.
type Bar struct {
	Birth, Death         float64 // Death is +Inf if the class never dies
	BirthEdge, DeathEdge Edge
	Truncated            bool // the class was alive at the threshold, so Death is only a lower bound
}

// Length returns the bar's persistence.
func (b Bar) Length() float64 { return b.Death - b.Birth }

// Diagram holds the bars of positive length, longest first.
type Diagram struct {
	H0 []Bar // components
	H1 []Bar // loops
}
