package dsp

// Combine sets sums[i] to the sum over j of weights[j]·values[j·stride + i]. With a stride of 1 that slides the weights
// along the values, as a correlation does. Otherwise it sums the rows of a matrix.
func Combine(sums, weights, values []float64, stride int) {
	if len(weights) == 0 || len(sums) == 0 {
		clear(sums)
		return
	}
	_ = values[(len(weights)-1)*stride+len(sums)-1]
	combine(sums, weights, values, stride)
}

// combinePortable does not fuse its products, so that the vector form gives the same bits.
func combinePortable(sums, weights, values []float64, stride int) {
	i := 0
	for ; i+4 <= len(sums); i += 4 {
		var s0, s1, s2, s3 float64
		for j, w := range weights {
			v := values[j*stride+i:][:4]
			s0, s1, s2, s3 = s0+float64(w*v[0]), s1+float64(w*v[1]), s2+float64(w*v[2]), s3+float64(w*v[3])
		}
		*(*[4]float64)(sums[i:]) = [4]float64{s0, s1, s2, s3}
	}
	for ; i < len(sums); i++ {
		sums[i] = 0
		for j, w := range weights {
			sums[i] += float64(w * values[j*stride+i])
		}
	}
}
