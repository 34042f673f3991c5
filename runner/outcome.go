package runner

// outcome is all that the report needs of one config. By the time that it is published, its tables and its
// resolved config are on disk under DIR/Results.Config.
type outcome struct {
	Results    Results  // with the summaries
	Figures    []Figure // planned, and not yet drawn
	Resolved   string   // the config as YAML, with every default filled in
	ConfigHash string   // SHA-256 of Resolved, in hexadecimal
	Seed       uint64
	Inputs     []inputFile
	Version    string   // of the program that planned the jobs
	Jobs       int      // how many the config has
	Warnings   []string // each once
	Skipped    []absence
	Missing    []absence // failed or not yet run; if there are any, the tables are incomplete
}

// inputFile is a file that results depend on.
type inputFile struct {
	Path   string
	SHA256 string
}

// absence is a job that has no result.
type absence struct {
	Job    string // such as "chirp, snr_db=20, ellipsoid, repeat 3"
	Reason string
}
