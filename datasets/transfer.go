package datasets

import (
	"context"
	"crypto/sha256"
	"crypto/tls"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"sync/atomic"
	"time"

	"flowtopo/datasets/internal/limit"
)

const (
	mostTries = 5
	// longestWait is the most that a server may ask for with Retry-After.
	longestWait = 10 * time.Minute
)

// firstBackOff doubles with each try.
var firstBackOff = 250 * time.Millisecond

// setback is a failure that another try may not meet.
type setback struct {
	error
	wait time.Duration // that the server asked for
}

// silence is a server's failure to say anything within the time-out.
type silence time.Duration

func (s silence) Error() string {
	return fmt.Sprintf("no answer for %v (dataset.timeout)", time.Duration(s))
}

// save downloads to target. Only if no server ever answers is the file unavailable, which skips its jobs. Any other
// failure is one that a later run on a network would meet too.
func (d *download) save(ctx context.Context, target string) error {
	var answered atomic.Bool
	traced := httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotFirstResponseByte: func() { answered.Store(true) }})
	for try := 1; ; try++ {
		err := d.store(target, func(w io.Writer) error { return d.transfer(traced, w) })
		again, isSetback := errors.AsType[setback](err)
		_, isSilence := errors.AsType[silence](again.error)
		switch {
		case err == nil || ctx.Err() != nil:
			return ctx.Err()
		case isSetback && !answered.Load() && (isSilence || try == mostTries):
			return fmt.Errorf("%w: cannot download %s: %w; save it as %s, or anywhere in a folder that %s names",
				ErrUnavailable, d.shown(), err, target, dataVariable)
		case !isSetback:
			return fmt.Errorf("cannot download %s: %w", d.shown(), err)
		case try == mostTries:
			return fmt.Errorf("cannot download %s in %d tries: %w", d.shown(), try, err)
		}
		backOff := firstBackOff << (try - 1)
		select { // the jitter keeps many shards from coming back together
		case <-time.After(max(again.wait, backOff) + rand.N(backOff/4+1)):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// store lets fill write beside target, and gives the file that name only once it is whole and right.
func (d *download) store(target string, fill func(io.Writer) error) error {
	var partial *os.File
	err := os.MkdirAll(filepath.Dir(target), 0o777)
	if err == nil {
		partial, err = os.CreateTemp(filepath.Dir(target), ".partial-")
	}
	if err != nil {
		return fmt.Errorf("%w; set %s to a folder that can be written", err, cacheVariable)
	}
	defer func() { _ = os.Remove(partial.Name()) }() // already gone after the rename

	hash := sha256.New()
	if err := errors.Join(fill(io.MultiWriter(partial, hash)), partial.Close()); err != nil {
		return err
	}
	if got := digest(hex.EncodeToString(hash.Sum(nil))); got != d.sha256 {
		return fmt.Errorf("it has SHA-256 %s, but dataset.sha256 is %s; it was not kept", got, d.sha256)
	}
	return os.Rename(partial.Name(), target)
}

// transfer copies the response to w. The time-out counts silence, so a large file on a slow line still arrives.
func (d *download) transfer(ctx context.Context, w io.Writer) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	patience := time.Duration(d.timeout * float64(time.Second))
	alarm := time.AfterFunc(patience, func() { cancel(silence(patience)) })
	defer alarm.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, d.url, nil)
	if err != nil {
		return err
	}
	request.Header.Set("Accept-Encoding", "identity") // else a .gz file may be unpacked on the way, and change its hash
	response, err := http.DefaultClient.Do(request)
	if untrusted, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return untrusted
	} else if failure, ok := errors.AsType[*url.Error](err); ok {
		return setback{error: failure.Err}
	} else if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return refusal(response)
	}
	buffer := make([]byte, 1<<16)
	for size := int64(0); max(size, response.ContentLength) <= limit.FileBytes; alarm.Reset(patience) {
		n, errRead := response.Body.Read(buffer)
		size += int64(n)
		if _, err := w.Write(buffer[:n]); err != nil || errors.Is(errRead, io.EOF) {
			return err
		} else if errRead != nil {
			return setback{error: errRead}
		}
	}
	return limit.SizeError("it", limit.FileBytes)
}

// refusal tells a server that is busy or broken from one that says no.
func refusal(response *http.Response) error {
	code, wait := response.StatusCode, retryAfter(response.Header)
	err := fmt.Errorf("the server answered %d %s", code, http.StatusText(code))
	switch {
	case code < http.StatusInternalServerError && code != http.StatusRequestTimeout && code != http.StatusTooManyRequests:
		return err
	case wait > longestWait:
		return fmt.Errorf("%w, and asks to be tried again in %v", err, wait.Round(time.Second))
	}
	return setback{err, wait}
}

// retryAfter reads seconds or a date (RFC 9110, section 10.2.3). A date counts from the server's own clock.
func retryAfter(header http.Header) time.Duration {
	text := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(text, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	date, err := http.ParseTime(text)
	if err != nil {
		return 0
	}
	if now, err := http.ParseTime(header.Get("Date")); err == nil {
		return date.Sub(now)
	}
	return time.Until(date)
}
