package movingaverage

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"flowtopo/internal/fixture"
)

func TestMatchesReference(t *testing.T) {
	got, err := New().Denoise(t.Context(), fixture.Reference(t, "chirp_20db.csv"))
	if err != nil {
		t.Fatal(err)
	}
	want := fixture.Reference(t, "chirp_20db.denoised.moving-average.csv")
	if diff := cmp.Diff(want, got.Signal, cmpopts.EquateApprox(1e-9, 1e-12)); diff != "" {
		t.Error(diff)
	}
}
