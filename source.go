// Package flowtopo holds the source of the command flowtopo, which names its stored results by it. The library is in
// the packages below this one.
package flowtopo

import "embed"

// Source is every folder that the command is built from.
//
//go:embed cli cmd configs/*.go datasets experiments internal methods param runner signal
var Source embed.FS
