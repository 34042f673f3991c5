package datasets

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/sync/singleflight"

	"flowtopo/datasets/internal/limit"
	"flowtopo/internal/once"
	"flowtopo/internal/secret"
	"flowtopo/param"
)

// ErrUnavailable is wrapped by the error of a data set whose file is not on this machine, if no server can be reached
// for it. One that answers with a refusal gives another error.
var ErrUnavailable = errors.New("the recording is not available")

const (
	dataVariable  = "FLOWTOPO_DATA"  // folders of recordings, listed as in PATH
	cacheVariable = "FLOWTOPO_CACHE" // replaces the user's cache folder
)

// fetches lets concurrent callers share one download, or one wait for a server that does not answer.
var fetches singleflight.Group

// Fetch downloads the file that a data set names, if there is one and it is not at hand. With a folder, it looks there
// first and leaves a copy there, for machines that share the folder and have no network.
func Fetch(ctx context.Context, dataset Dataset, folder string) error {
	f, ok := dataset.(*file)
	if !ok || f.path != "" || f.download.url == "" {
		return nil
	}
	d := f.download
	d.folder = folder
	_, err := d.fetch(ctx)
	return err
}

// download is a file pinned by its hash.
type download struct {
	url     string
	sha256  digest
	timeout float64
	folder  string // where a copy is sought first and left, or empty
}

// shown returns the URL for messages.
func (d *download) shown() string { return secret.HideURL(d.url) }

func (d *download) Params() param.List {
	return param.List{
		param.Text(&d.url, "url", "where to download the file if there is no path; needs sha256").AsURL(),
		param.Var(&d.sha256, "sha256", "the file's SHA-256 hash"),
		param.Float(&d.timeout, "timeout", "seconds of silence from the server after which a download is given up").
			Between(0.001, 86400).AsIncidental(),
	}
}

// digest is a SHA-256 hash in lower-case hexadecimal, or empty.
type digest string

func (d *digest) String() string { return string(*d) }

func (d *digest) Set(text string) error {
	if sum, err := hex.DecodeString(text); text != "" && (err != nil || len(sum) != sha256.Size) {
		return fmt.Errorf("%q is not 64 hexadecimal digits", text)
	}
	*d = digest(strings.ToLower(text))
	return nil
}

// verify returns an error if a hash is given and the file has another.
func (d *download) verify(ctx context.Context, path string) error {
	if d.sha256 == "" {
		return nil
	}
	got, err := once.Hash(ctx, path)
	if err == nil && digest(got) != d.sha256 {
		err = fmt.Errorf("%s has SHA-256 %s, but dataset.sha256 is %s", path, got, d.sha256)
	}
	return err
}

func (d *download) name() string {
	if address, err := url.Parse(d.url); err == nil && strings.Trim(address.Path, "/") != "" {
		return path.Base(address.Path)
	}
	return "recording"
}

// fetch returns the path of a file with the right hash: from the data folders, the cache or the network.
func (d *download) fetch(ctx context.Context) (string, error) {
	if d.sha256 == "" {
		return "", errors.New("data set file: dataset.url needs dataset.sha256, so that the download can be verified")
	}
	if address, err := url.Parse(d.url); err != nil || address.Host == "" ||
		address.Scheme != "http" && address.Scheme != "https" {
		return "", fmt.Errorf("data set file: dataset.url %q is not an http or https address", d.shown())
	}
	question := "download " + string(d.sha256) + " " + d.url
	return once.Do(ctx, question, func() (string, error) {
		found, err, _ := fetches.Do(question, func() (any, error) { return d.obtain(ctx) })
		return found.(string), err
	})
}

func (d *download) obtain(ctx context.Context) (string, error) {
	kept := filepath.Join(d.folder, string(d.sha256))
	if d.folder != "" && d.verify(ctx, kept) == nil {
		return kept, nil
	}
	path, err := d.search(ctx), error(nil)
	if path == "" {
		if path, err = d.cachePath(); err == nil && d.verify(ctx, path) != nil {
			err = d.save(ctx, path)
		}
	}
	if err != nil || d.folder == "" {
		return path, err
	}
	return kept, d.store(kept, func(w io.Writer) error {
		file, err := os.Open(path)
		if err == nil {
			defer file.Close()
			_, err = io.Copy(w, file)
		}
		return err
	})
}

// search looks through the data folders, trying files with the download's own name first.
func (d *download) search(ctx context.Context) string {
	var named, others []string
	for _, root := range filepath.SplitList(os.Getenv(dataVariable)) {
		if root == "" {
			continue
		}
		// The separator makes the walk enter a root that is a link. What cannot be read cannot be the file.
		_ = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.Name() == d.name() {
				named = append(named, path)
			} else if err == nil && !entry.IsDir() {
				others = append(others, path)
			}
			return ctx.Err()
		})
	}
	for _, path := range append(named, others...) {
		info, err := os.Stat(path)
		if err == nil && info.Mode().IsRegular() && info.Size() <= limit.FileBytes && ctx.Err() == nil &&
			d.verify(ctx, path) == nil {
			return path
		}
	}
	return ""
}

func (d *download) cachePath() (string, error) {
	folder := os.Getenv(cacheVariable)
	if folder == "" {
		user, err := os.UserCacheDir()
		if err != nil {
			return "", fmt.Errorf("%w: there is no cache folder for %s (%w); set %s, or put the file under %s",
				ErrUnavailable, d.shown(), err, cacheVariable, dataVariable)
		}
		folder = filepath.Join(user, "flowtopo")
	}
	return filepath.Join(folder, "sha256", string(d.sha256)), nil
}
