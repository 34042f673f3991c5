//go:build !unix

package once

func identity(string) string { return "" }
