// Package dsp holds the signal processing that several methods share: spectra, autoregressions and running means.
package dsp
