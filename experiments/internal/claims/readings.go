package claims

import "flowtopo/runner"

// readings is the source of docs/readings.md, which a test keeps in step.
var readings = []runner.Reading{
	{
		Topic:   "Intersection test (an error)",
		Reading: "A = Σ⁻¹/ε², where the paper prints Σ/ε². Each pair then has one exact contact scale.",
		Reason: "The printed form tests ellipsoids that lie across the flow, against the paper's own definition. Two with " +
			"Σ = diag(4, 1), one unit apart lengthwise, touch at ε = 0.25; it says 1.",
	},
	{
		Topic:   "First return (an error)",
		Reading: "The first entry from outside, at least 15 samples later (min_lag).",
		Reason:  "The paper wants every sample in between outside, but the next one is nearly always inside.",
	},
	{
		Topic:   "Rips and Fermat scales",
		Reading: "The ball's radius, half of what Ripser prints; the cheapest path's cost, with p = 2.",
		Reason:  "The first gives the clean chirp's printed scales to every digit. The second follows Fig. 3.",
	},
	{
		Topic:   "Chirp",
		Reading: "The samples include t = 0 and t = 2. The phase is the integral of f; also read as 2πf(t)t (phase).",
		Reason: "Without the end point the Rips loop is born at 0.200, not 0.240. The paper states the integral, but only " +
			"the product brings the period under the moving average's window, as it describes.",
	},
	{
		Topic: "Neighbourhood",
		Reading: "The k nearest other samples, ties going to the earlier, and all within τ steps, itself included. " +
			"The covariance is about the sample, not their mean.",
		Reason: "So say the equations, though a caption says PCA.",
	},
	{
		Topic:   "k and τ (calibrated)",
		Reading: "20 and 7 (k, tau). Outside the paper's configs, auto can choose k = 60 and τ = 59, far from this regime.",
		Reason: "The paper gives neither. They were fitted to its ellipsoid scales, so agreement there confirms nothing. " +
			"(18, 7), (25, 6) and (25, 7) fit too.",
	},
	{
		Topic:   "Scales",
		Reading: "Exact; also read rounded up to the grid 0.001:2:20 (grid), and as printed.",
		Reason:  "The paper names no grid, but the chirp's ellipsoid births and deaths all lie on this one.",
	},
	{
		Topic: "Topological filter",
		Reading: "Averages the samples inside a neighbourhood; also read as those that an edge joins " +
			"(neighbours: intersect).",
		Reason: "The paper says within, and only then does Rips beat the moving average. But only over edges does it " +
			"flatten the bottleneck.",
	},
	{
		Topic: "Other filters",
		Reading: "k-NN counts the sample among its 20. The moving average spans 10 before to 9 after, cut at the ends. " +
			"The adaptive one spans half the local period, by short-time Fourier transform.",
		Reason: "The paper gives only the counts and a Nyquist rule. Half a period loses amplitude as it describes.",
	},
	{
		Topic:   "Noise (calibrated for the chirp)",
		Reading: "0.02 on the orbit's 466 samples (noise), and 20 dB for return times (snr_db).",
		Reason: "The paper gives neither. Its claim holds at 0.02, and we sweep that. It illustrates denoising at 20 dB, " +
			"where the loops die near its printed scales.",
	},
	{
		Topic: "Recovering the loop",
		Reading: "From the birth of a cycle round both wells until it dies, or a bar is born that parts them or is half " +
			"as long as the longest.",
		Reason: "The paper judges by eye. The ratio of the ends has no unit.",
	},
	{
		Topic: "Words without numbers",
		Reading: "Moderate SNR starts at 15 dB. The chirp's bottleneck is the middle half of x. A return is right within " +
			"15% or 2 samples, and early under 75% of the truth.",
		Reason: "15 dB is the first level past a third of our range. A return across the bottleneck takes about half a cycle.",
	},
	{
		Topic: "Accelerometer protocol",
		Reading: "Covariances and filters use 3,500 samples, and persistence the first 350 (length, stretch). On other " +
			"recordings we skip an opening rest, lengthen the stretch to a cycle, and embed a single channel.",
		Reason: "The paper takes persistence from one cycle, but pools neighbours across cycles. A rest, part of a cycle " +
			"or one channel has no loop.",
	},
	{
		Topic:   "Cycling recording",
		Reading: "Simulated pedalling stands in, pinched until Rips sees two loops (bottleneck). It gives no verdicts.",
		Reason:  "We lack the recording (Vieten and Weich, 2020), and the paper does not say which samples it used.",
	},
	{
		Topic:   "Singular covariance",
		Reading: "No eigenvalue is below 1e-12 of the data's variance.",
		Reason:  "Real sensors repeat values and have dead axes.",
	},
	{
		Topic: "Distance to measure",
		Reading: "Anai et al., whom the paper suggests, delay every ball by its distance to measure. Our dtm divides that by " +
			"its median nearby in time, delays only samples above a tolerance, and lowers their weight in ellipsoids.",
		Reason: "Fast parts of a flow are sparse without being wrong. Their guarantees do not carry over.",
	},
}
