package persistence

// tile is a square of bits: 64 rows of one word.
type tile [64]uint64

func tilesFor(n int) int { return (n + 63) / 64 }

// graph holds a bitset of neighbours for each vertex, and empty ones up to a whole number of tiles.
type graph struct {
	n, words int
	bits     []uint64
}

func newGraph(n int) graph {
	return graph{n, wordsFor(n), allocate[uint64](64 * tilesFor(n) * wordsFor(n))}
}

func (g *graph) of(v int) bitset { return g.bits[v*g.words : (v+1)*g.words] }

func (g *graph) join(u, v int) {
	g.bits[u*g.words+v>>6] |= 1 << (v & 63)
	g.bits[v*g.words+u>>6] |= 1 << (u & 63)
}

// read copies out the tile in a row and a column of tiles.
func (g *graph) read(t *tile, row, column int) {
	at := 64*row*g.words + column
	for i := range t {
		t[i] = g.bits[at+i*g.words]
	}
}

// subtract takes the edges of that tile out of t.
func (g *graph) subtract(t *tile, row, column int) {
	at := 64*row*g.words + column
	for i := range t {
		t[i] &^= g.bits[at+i*g.words]
	}
}

// write replaces a tile that is not above the diagonal, and its mirror image. It leaves t transposed.
func (g *graph) write(t *tile, row, column int) {
	at := 64*row*g.words + column
	for i, word := range t {
		g.bits[at+i*g.words] = word
	}
	transpose(t)
	if row == column {
		for i, word := range t {
			g.bits[at+i*g.words] |= word
		}
		return
	}
	at = 64*column*g.words + row
	for i, word := range t {
		g.bits[at+i*g.words] = word
	}
}

// isCone reports whether one vertex is joined to all others. Every later edge then has it in its link.
func (g *graph) isCone() bool {
	for v := range g.n {
		// Most vertices are ruled out by one word, taken from the far side of the signal.
		far := (v + g.n/2) % g.n >> 6
		if (far == v>>6 || far == g.n>>6 || ^g.of(v)[far] == 0) && g.of(v).count() == g.n-1 {
			return true
		}
	}
	return false
}
