package secret

import "testing"

func TestHide(t *testing.T) {
	for text, want := range map[string]string{
		"https://ann:s3cret@lab.test/a.csv":              "https://ann:xxxxx@lab.test/a.csv",
		"https://ann@lab.test:p@s/s#w%zz@lab.test/a.csv": "https://xxxxx@lab.test:xxxxx@lab.test/a.csv",
		`["curl","ftp://:s3cret@[::1]:21/a","b@c"]`:      `["curl","ftp://:xxxxx@[::1]:21/a","b@c"]`,
		"cannot read /data/https:/ann:s3cret@lab.test/a": "cannot read /data/https:/ann:xxxxx@lab.test/a",
		"https://t0ken@lab.test/a.csv":                   "https://xxxxx@lab.test/a.csv",
		"get http://lab.test/a?v=2&access_token=ab: 404": "get http://lab.test/a?v=2&access_token=xxxxx: 404",
		"http://lab.test:8080/a@2.csv":                   "http://lab.test:8080/a@2.csv",
		"http://[::1]:80/a@2.csv":                        "http://[::1]:80/a@2.csv",
		"http://lab.test:8080/a, by ann@lab.test":        "http://lab.test:8080/a, by ann@lab.test",
	} {
		if got := Hide(text); got != want || Hide(got) != got {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
	if got := HideURL(`https://ann:two "words"@lab.test/a.csv`); got != "https://ann:xxxxx@lab.test/a.csv" {
		t.Errorf("got %s", got)
	}
}
