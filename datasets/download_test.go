package datasets

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"
)

const served = "a,b\n1,2\n5,3\n"

var servedHash = fmt.Sprintf("%x", sha256.Sum256([]byte(served)))

// site is a server on the loopback interface, with a cache of its own and no data folder.
type site struct {
	url, cache string
	requests   atomic.Int32
}

func newSite(t *testing.T, answer http.HandlerFunc) *site {
	s := &site{cache: t.TempDir()}
	t.Setenv(cacheVariable, s.cache)
	t.Setenv(dataVariable, "")
	usual := firstBackOff
	firstBackOff = time.Millisecond
	t.Cleanup(func() { firstBackOff = usual })
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.requests.Add(1)
		answer(w, r)
	}))
	t.Cleanup(server.Close)
	s.url = server.URL + "/data/walk.csv"
	return s
}

func serve(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, served) }

func (s *site) dataset(t *testing.T, settings ...string) Dataset {
	return build(t, "file", append([]string{"url=" + s.url, "sha256=" + strings.ToUpper(servedHash)}, settings...)...)
}

func (s *site) kept(t *testing.T) (files []string) {
	err := filepath.WalkDir(s.cache, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestDownloadHappensOnce(t *testing.T) {
	s := newSite(t, serve)
	dataset := s.dataset(t)
	var jobs sync.WaitGroup
	for range 8 {
		jobs.Go(func() {
			if data, err := dataset.Load(t.Context(), Draw{}); err != nil || data.Observed.Len() != 2 || data.Title != "walk.csv" {
				t.Errorf("loaded %+v, %v", data, err)
			}
		})
	}
	jobs.Wait()
	draw(t, dataset, Draw{})
	kept := s.kept(t)
	if s.requests.Load() != 1 || len(kept) != 1 {
		t.Fatalf("%d requests left %q", s.requests.Load(), kept)
	}

	if err := os.WriteFile(kept[0], []byte("a,b\n9,9\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if data := draw(t, dataset, Draw{}); data.Observed.Len() != 2 || s.requests.Load() != 2 {
		t.Error("a damaged file in the cache was used")
	}
}

func TestFailedDownloadsLeaveNothing(t *testing.T) {
	for name, c := range map[string]struct {
		answer      http.HandlerFunc
		timeout     string
		cause       string
		unavailable bool
	}{
		"wrong content": {func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "a,b\n1,2\n") },
			"30", "it was not kept", false},
		"not found": {http.NotFound, "30", "404", false},
		"hung up":   {func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }, "30", "cannot download", true},
		"partial": {func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Length", "999")
			serve(w, r)
		}, "30", "unexpected EOF", false},
		"too large": {func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "9999999999") },
			"30", "limit", false},
		"silent": {func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }, "0.05", "no answer for 50ms", true},
		"stalled": {func(w http.ResponseWriter, r *http.Request) {
			serve(w, r)
			w.(http.Flusher).Flush()
			<-r.Context().Done()
		}, "0.05", "no answer for 50ms", false},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t, c.answer)
			_, err := s.dataset(t, "timeout="+c.timeout).Load(t.Context(), Draw{})
			if err == nil || !strings.Contains(err.Error(), c.cause) || errors.Is(err, ErrUnavailable) != c.unavailable {
				t.Fatalf("error %v, want %q", err, c.cause)
			}
			if c.unavailable && !strings.Contains(err.Error(), dataVariable) {
				t.Errorf("error %q does not say where to put the file", err)
			}
			if kept := s.kept(t); kept != nil {
				t.Errorf("kept %q", kept)
			}
		})
	}
}

func TestDataFolderComesFirst(t *testing.T) {
	s, folder := newSite(t, serve), t.TempDir()
	t.Setenv(dataVariable, folder)
	if err := os.CopyFS(folder, fstest.MapFS{
		"walk.csv":         {Data: []byte("a,b\n9,9\n")},
		"deep/renamed.txt": {Data: []byte(served)},
	}); err != nil {
		t.Fatal(err)
	}
	if data := draw(t, s.dataset(t), Draw{}); data.Observed.Len() != 2 || s.requests.Load() != 0 {
		t.Errorf("read %d rows after %d requests", data.Observed.Len(), s.requests.Load())
	}

	for cause, settings := range map[string][]string{
		"needs dataset.sha256":  {"url=" + s.url},
		"not an http":           {"url=walk.csv", "sha256=" + servedHash},
		"but dataset.sha256 is": {"path=" + filepath.Join(folder, "walk.csv"), "sha256=" + servedHash},
		"give dataset.path":     nil,
	} {
		if _, err := build(t, "file", settings...).Load(t.Context(), Draw{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: error %v, want %q", settings, err, cause)
		}
	}
}

func TestOnlyABusyServerIsTriedAgain(t *testing.T) {
	for name, c := range map[string]struct {
		status, refusals int
		retryAfter       string
		requests         int32
		cause            string
	}{
		"recovers":       {http.StatusServiceUnavailable, 3, "", 4, ""},
		"stays broken":   {http.StatusBadGateway, 99, "", mostTries, "in 5 tries: the server answered 502"},
		"says no":        {http.StatusForbidden, 99, "", 1, "403 Forbidden"},
		"asks for a day": {http.StatusTooManyRequests, 99, "86400", 1, "tried again in 24h"},
	} {
		t.Run(name, func(t *testing.T) {
			var s *site
			s = newSite(t, func(w http.ResponseWriter, r *http.Request) {
				if int(s.requests.Load()) > c.refusals {
					serve(w, r)
					return
				}
				w.Header().Set("Retry-After", c.retryAfter)
				w.WriteHeader(c.status)
			})
			_, err := s.dataset(t).Load(t.Context(), Draw{})
			if (err == nil) != (c.cause == "") || !strings.Contains(fmt.Sprint(err), c.cause) || errors.Is(err, ErrUnavailable) ||
				s.requests.Load() != c.requests {
				t.Errorf("error %v after %d requests, want %q after %d", err, s.requests.Load(), c.cause, c.requests)
			}
		})
	}
}

func TestRetryAfterIsHonoured(t *testing.T) {
	opening := time.Now().Add(time.Second)
	s := newSite(t, func(w http.ResponseWriter, r *http.Request) {
		if time.Now().After(opening) {
			serve(w, r)
			return
		}
		w.Header().Set("Retry-After", "1")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	if draw(t, s.dataset(t), Draw{}); s.requests.Load() > 2 {
		t.Errorf("%d requests came before the time that was asked for", s.requests.Load()-2)
	}
	dated := http.Header{"Date": {"Wed, 21 Oct 2015 07:28:00 GMT"}, "Retry-After": {"Wed, 21 Oct 2015 07:29:30 GMT"}}
	if wait := retryAfter(dated); wait != 90*time.Second {
		t.Errorf("a date 90 s ahead of the server's clock gives %v", wait)
	}
}

func TestAFetchedCopyServesMachinesWithoutANetwork(t *testing.T) {
	s, shared := newSite(t, serve), t.TempDir()
	for range 2 {
		t.Setenv(cacheVariable, t.TempDir())
		if err := Fetch(t.Context(), s.dataset(t), shared); err != nil || s.requests.Load() != 1 {
			t.Fatalf("error %v after %d requests", err, s.requests.Load())
		}
	}
}

func TestAPasswordGoesOnlyToTheServer(t *testing.T) {
	s := newSite(t, func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password == "hunter2" {
			w.WriteHeader(http.StatusGone)
		}
	})
	s.url = strings.Replace(s.url, "//", "//ann:hunter2@", 1)
	_, err := s.dataset(t).Load(t.Context(), Draw{})
	if text := fmt.Sprint(err); !strings.Contains(text, "410 Gone") || strings.Contains(text, "hunter2") {
		t.Errorf("error %v", err)
	}
}
