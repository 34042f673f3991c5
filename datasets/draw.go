package datasets

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"flowtopo/param"
)

// stream returns the random numbers of this draw for one purpose. Only the parameters that differ from their
// defaults enter the seed, in the order of their names, so a release that adds a parameter keeps every draw.
func (d Draw) stream(purpose string, params param.List, defaults []param.Setting) *rand.Rand {
	params = slices.DeleteFunc(slices.Clone(params), func(p param.Param) bool { return p.Input }) // a path is no content
	chosen := slices.DeleteFunc(params.Settings(), func(s param.Setting) bool { return slices.Contains(defaults, s) })
	slices.SortFunc(chosen, func(a, b param.Setting) int { return strings.Compare(a.Name, b.Name) })
	key := fmt.Appendf(nil, "flowtopo draw 1 %q %d %d", purpose, d.Seed, d.Repeat)
	for _, s := range chosen {
		key = fmt.Appendf(key, " %q=%q", s.Name, s.Value)
	}
	return rand.New(rand.NewChaCha8(sha256.Sum256(key)))
}
