package claims

import "flowtopo/runner"

// readings is the source of docs/readings.md, which a test keeps in step.
var readings = []runner.Reading{
	{
		Topic: "Intersection test (an error in the text)",
		Reading: "The test takes A = Σ⁻¹/ε², where the paper prints Σ/ε². Then ε factors out, and each pair of samples " +
			"has one exact contact scale: ε² is the maximum over 0 < s < 1 of vᵀ(Σi/s + Σj/(1−s))⁻¹v, with v = xi − xj.",
		Reason: "The printed form tests ellipsoids of the inverse covariance, which lie across the flow and contradict " +
			"the paper's own definition of them. Two ellipsoids with Σ = diag(4, 1), one unit apart along their long " +
			"axis, touch at ε = 0.25; the printed form says 1.",
	},
	{
		Topic: "First return (an error in the text)",
		Reading: "A return is the first time that the trajectory enters a sample's neighbourhood from outside, " +
			"at least 15 samples later. Config key: min_lag.",
		Reason: "The printed definition wants every sample in between to be outside. The very next sample is nearly " +
			"always inside, so that hardly any sample would have a return.",
	},
	{
		Topic:   "Rips scale",
		Reading: "The scale is the radius of the balls: half the distance between two samples, and half of what Ripser prints.",
		Reason:  "This gives the four Rips scales that the paper's source holds for the clean chirp, to every digit.",
	},
	{
		Topic:   "Fermat scale",
		Reading: "The scale is the cost of the cheapest path itself, with exponent 2. Config key: p.",
		Reason:  "The caption of the paper's comparison of filtrations adds an edge when that cost is at most the scale.",
	},
	{
		Topic:   "Times of the chirp",
		Reading: "The 500 samples include both t = 0 and t = 2.",
		Reason:  "Without the end point the Rips loop is born at 0.200, and the paper has 0.240.",
	},
	{
		Topic: "Neighbourhood of a sample",
		Reading: "The k nearest other samples, ties going to the earlier one, together with all samples at most τ steps " +
			"away, the sample itself included. The covariance is taken about the sample, not about their mean.",
		Reason: "This is what the paper's equations say, though a caption calls it principal component analysis.",
	},
	{
		Topic:   "k and τ (calibrated)",
		Reading: "k = 20 and τ = 7. Config keys: k, tau.",
		Reason: "The paper gives neither. These were fitted to its ellipsoid scales for the chirp, so that agreement on " +
			"those scales confirms nothing. The pairs (18, 7), (25, 6) and (25, 7) fit as well.",
	},
	{
		Topic: "Exact scales or a grid",
		Reading: "Births and deaths are exact. Config key: grid, whose value 0.001:2:20 rounds every edge's scale up to " +
			"one of 20 evenly spaced values.",
		Reason: "The paper tests intersections at a series of scales that it does not name. Its ellipsoid births and " +
			"deaths for the chirp all lie on this grid, which is our inference.",
	},
	{
		Topic: "Topological filter",
		Reading: "A sample becomes the mean or geometric median of the samples inside its own ball or " +
			"ellipsoid. Config keys: average, and neighbours, whose value intersect takes the samples whose " +
			"neighbourhoods meet its own.",
		Reason: "The paper speaks of the samples within each sphere or ellipsoid, and only on this reading does the " +
			"Rips filter beat the moving average, as the paper reports.",
	},
	{
		Topic:   "k-NN filter",
		Reading: "The mean of the 20 nearest samples, the sample itself among them. Config key: k.",
		Reason:  "The paper gives the number only. A ball or an ellipsoid holds its own centre too.",
	},
	{
		Topic:   "Moving average",
		Reading: "The mean of the samples from 10 before to 9 after, cut short at the ends. Config key: window.",
		Reason:  "The paper gives the length only, and an even window has no middle.",
	},
	{
		Topic:   "Adaptive moving average",
		Reading: "The window is half the local period, which a short-time Fourier transform estimates. Config key: frame.",
		Reason:  "The paper says only that a Nyquist rule sets it. Half a period gives the loss of amplitude that it describes.",
	},
	{
		Topic:   "Noise of the Hamiltonian orbit",
		Reading: "A standard deviation of 0.02, on 466 samples. Config keys: noise, samples.",
		Reason: "The paper gives no level. Its claim holds at this one and fades as the noise grows, " +
			"so the experiment sweeps the level too.",
	},
	{
		Topic: "Recovering the loop",
		Reading: "A filtration shows the one loop from the birth of a cycle round both wells until that dies or a second " +
			"loop is born: a bar that parts the wells, or is half as long as the longest.",
		Reason: "The paper judges by eye, from four pictures per filtration. The ratio of the two ends says how easily " +
			"such a picture is found, whatever the unit of the scale.",
	},
	{
		Topic: "Moderate SNR and the bottleneck",
		Reading: "Moderate and middle SNRs start at 15 dB. The chirp's bottleneck is where the clean x is within half " +
			"its amplitude of zero, and the amplitude kept is the least-squares slope of the output on the clean signal.",
		Reason: "The paper uses these words without numbers. 15 dB is the first level past a third of our range, 0 to 40 dB.",
	},
	{
		Topic:   "Noise of the chirp for return times",
		Reading: "20 dB. Config key: snr_db.",
		Reason: "The paper gives no level. It uses 20 dB to illustrate denoising, and at 20 dB the loops die near the " +
			"scales in its source.",
	},
	{
		Topic: "Right and early returns",
		Reading: "A return time is right if it is within 15% or 2 samples of the truth, whichever is more, " +
			"and early if it is under 75% of the truth.",
		Reason: "The paper judges return times by eye. A return across the bottleneck comes after about half a cycle.",
	},
	{
		Topic: "Accelerometer protocol",
		Reading: "Covariances come from all 3,500 samples, persistence from the first 350, " +
			"and the filter runs on all. A shorter recording is used whole. " +
			"Config keys: length, stretch_start, stretch.",
		Reason: "The paper takes persistence from about one cycle, but pools neighbours across adjacent cycles.",
	},
	{
		Topic: "Accelerometer protocol on other recordings",
		Reading: "A rest at the start is skipped, a stretch under 85% of a cycle is lengthened to one cycle, and a " +
			"single channel is replaced by its delay coordinates. Config keys: start, whole_cycle, embed.",
		Reason: "The paper's numbers suit three axes at 350 samples a cycle. A rest, part of a cycle or one channel " +
			"has no loop from which to take a scale.",
	},
	{
		Topic: "Cycling recording",
		Reading: "Simulated pedalling stands in for it, and the claims about it are then not testable. A real recording " +
			"tests the same statements on that recording; only the authors' own stretch can test their scales.",
		Reason: "The recording (Vieten and Weich, 2020) is not part of this project, and the paper does not say which " +
			"3,500 samples of it were used. A simulation can neither confirm nor refute a result on real data.",
	},
	{
		Topic:   "Singular covariance",
		Reading: "No eigenvalue is below 1e-12 of the variance of the data.",
		Reason:  "The paper assumes that they are positive, but real sensors repeat values and have dead axes.",
	},
}
