package methods

import (
	"fmt"
	"strconv"
	"strings"
)

// maxEmbeddingSize bounds an embedding's dimension and its delay, so that their product cannot overflow.
const maxEmbeddingSize = 1 << 15

// Embedding says how samples become states. State i of a delay embedding joins the samples i, i+Delay, and so on,
// Dim of them. The zero value is [AutoEmbedding].
type Embedding struct{ Dim, Delay int }

var (
	// AutoEmbedding keeps the channels if they show one dominant loop, and else takes the principal components
	// of windows one period long.
	AutoEmbedding = Embedding{}
	// NoEmbedding keeps the channels.
	NoEmbedding = Embedding{Dim: 1, Delay: 1}
)

// String returns the form that Set accepts.
func (e Embedding) String() string {
	switch {
	case e == AutoEmbedding:
		return "auto"
	case e.Dim == 1:
		return "none"
	}
	return fmt.Sprintf("%d,%d", e.Dim, e.Delay)
}

// Set parses auto, none or DIM,DELAY.
func (e *Embedding) Set(text string) error {
	switch text {
	case "auto":
		*e = AutoEmbedding
		return nil
	case "none":
		*e = NoEmbedding
		return nil
	}
	first, second, _ := strings.Cut(text, ",")
	dim, errDim := strconv.Atoi(strings.TrimSpace(first))
	delay, errDelay := strconv.Atoi(strings.TrimSpace(second))
	if errDim != nil || errDelay != nil || min(dim, delay) < 1 || max(dim, delay) > maxEmbeddingSize {
		return fmt.Errorf("%q is not auto, none or DIM,DELAY (whole numbers from 1 to %d, such as 3,5)",
			text, maxEmbeddingSize)
	}
	*e = Embedding{Dim: dim, Delay: delay}
	return nil
}
