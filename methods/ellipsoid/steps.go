package ellipsoid

import (
	"context"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/neighbourhood"
	"flowtopo/signal"
)

// Numbers in brackets are the paper's equations. docs/readings.md gives the reasons where we depart from its text.

// neighbours is step 1. Sample i's neighbours in time follow the flow, and those in space are its recurrences:
//
//	Tᵢ = {xⱼ : |j - i| ≤ τ}                (5)
//	Sᵢ = the k other samples nearest xᵢ    (6)
//	Nᵢ = Tᵢ ∪ Sᵢ                           (7)
//
// The paper gives no k or τ. Where they are Auto, the signal's period does.
func (m *Method) neighbours(points *cloud.Cloud) *geometry.Flow { return points.Flow(m.K, m.Tau) }

// covariance is step 2. It is taken about the sample itself, not about its neighbours' mean:
//
//	Σᵢ = 1/|Nᵢ| · sum over Nᵢ of (xⱼ - xᵢ)(xⱼ - xᵢ)ᵀ    (8)
//	Eᵢ(ε) = {x : (x - xᵢ)ᵀ Σᵢ⁻¹ (x - xᵢ) ≤ ε²}          (10)
//
// So the ellipsoid's axes are the eigenvectors of Σᵢ (9), and the longest lies along the flow.
func (m *Method) covariance(neighbours *geometry.Flow) geometry.Fit {
	return func(i int, into *geometry.Ellipsoid) {
		if neighbours.Fit(i, into); m.Round {
			into.Round()
		}
	}
}

// filtration is the ellipsoid complex at every scale, with the neighbours that shaped it.
type filtration struct {
	*neighbourhood.Cover
	methods.Fitted
}

// contacts is step 3. The complex has an edge where two ellipsoids meet, and a simplex wherever it has all the edges (13).
// With v = xᵢ - xⱼ, they meet at the scale ε if (11, 12)
//
//	K(s) = 1 - vᵀ (Σᵢ/s + Σⱼ/(1-s))⁻¹ v / ε²  ≥ 0  for all s in (0, 1).
//
// The paper tests that at each scale of a grid. But ε factors out, so each pair has one exact contact scale,
// [geometry.Contact]:
//
//	ε(i,j)² = max over s of vᵀ (Σᵢ/s + Σⱼ/(1-s))⁻¹ v
func (m *Method) contacts(ctx context.Context, x signal.Signal) (filtration, error) {
	points, err := cloud.New(ctx, x, m, m.Cloud)
	if err != nil {
		return filtration{}, err
	}
	neighbours := m.neighbours(points)
	ellipsoids, err := neighbourhood.Ellipsoids(points, m.Query, m.covariance(neighbours))
	return filtration{ellipsoids, neighbours}, err
}

// Build takes steps 1 to 3. It returns a space that is also a [methods.Neighbourhoods], [methods.Streamed] and
// [methods.Fitted].
func (m *Method) Build(ctx context.Context, x signal.Signal) (methods.Space, error) {
	return m.contacts(ctx, x)
}

// chooseScale is step 4 (section V). The signal's loop is the longest bar of the filtration's persistent H1, from its
// birth B to its death D. The method's Scale picks one of
//
//	ε = B,  B + (D - B)/2,  D,  D + (D - B)/2.
func (m *Method) chooseScale(ctx context.Context, x signal.Signal) (neighbourhood.Scaled, error) {
	ellipsoids, err := m.contacts(ctx, x)
	if err != nil {
		return neighbourhood.Scaled{}, err
	}
	return ellipsoids.ChooseScale(ctx)
}

// Denoise is step 5, the filter (section V B). It takes the mean, or the geometric median:
//
//	xᵢ ← the average of the samples in Eᵢ(ε)
//
// Without a loop it returns the signal as it is.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	ellipsoids, err := m.chooseScale(ctx, x)
	if err != nil {
		return methods.Denoised{}, err
	}
	return ellipsoids.Denoise(ctx)
}

// Returns is step 6. A sample returns when the signal first enters its ellipsoid (21) from outside (22):
//
//	T(i) = the least j - i ≥ MinLag with xⱼ in Eᵢ(ε), and xⱼ₋₁ not
//
// Arrival can move that on to the closest approach. Without a loop there are no returns.
func (m *Method) Returns(ctx context.Context, x signal.Signal) (methods.Returns, error) {
	ellipsoids, err := m.chooseScale(ctx, x)
	if err != nil {
		return methods.Returns{}, err
	}
	return ellipsoids.Returns(ctx)
}
