// Package secret keeps the passwords in URLs out of messages and files.
package secret

import (
	"regexp"
	"strings"

	"flowtopo/internal/once"
)

const mask = "xxxxx" // as in url.URL.Redacted

var (
	// A password that is not escaped may hold any sign, and then url.Parse fails or takes part of it for the host.
	// So it runs to the word's last @, unless a port and a path show that the host came first.
	password = once.Pattern(`(?i)\b((?:[a-z][a-z0-9+.-]*://|https?:/)[^\s:/?#"\[]*:)([^\s"]*)@`)
	port     = once.Pattern(`^\d{1,5}/[^@]*$`)
	token    = once.Pattern(`(?i)\b(https?://)[^\s:/?#"]+@`) // a user without a password
	query    = once.Pattern(
		`(?i)((?:[?&]|\\u0026)[\w-]*(?:password|passwd|pwd|token|secret|signature|api_?key)=)[^\s&#"\\]*[^\s&#"\\:;,]`)
	spaced = once.Pattern(`(?is)^(https?://[^\s:/?#\[]*:)(.*)@`)
)

// Hide returns text with the password or token of each URL in it masked.
func Hide(text string) string {
	if !strings.Contains(text, ":/") {
		return text
	}
	return query().ReplaceAllString(token().ReplaceAllString(hidePassword(password(), text), "${1}"+mask+"@"), "${1}"+mask)
}

// HideURL is Hide for a value that may be one URL, whose password may therefore hold spaces and quotes too.
func HideURL(url string) string { return Hide(hidePassword(spaced(), url)) }

func hidePassword(form *regexp.Regexp, text string) string {
	return form.ReplaceAllStringFunc(text, func(match string) string {
		parts := form.FindStringSubmatch(match)
		if port().MatchString(parts[2]) {
			return match
		}
		return parts[1] + mask + "@"
	})
}
