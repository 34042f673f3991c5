package report

import (
	"encoding/csv"
	"flag"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var (
	reproduced  = flag.String("reproduced", "", "check the report in this `folder` of flowtopo reproduce in Chromium")
	screenshots = flag.String("screenshots", "", "save what the browser shows in this `folder`")
)

func TestInABrowser(t *testing.T) {
	if *reproduced == "" {
		t.Skip("make test-browser runs this")
	}
	claims, err := csv.NewReader(strings.NewReader(contentOf(t, *reproduced, claimsFile))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for name, screen := range map[string][2]int{"desktop": {1280, 720}, "phone": {390, 844}} {
		t.Run(name, func(t *testing.T) {
			b, page := startBrowser(t), url.URL{Scheme: "file", Path: filepath.Join(*reproduced, "report.html")}
			call[struct{}](t, b, "Emulation.setDeviceMetricsOverride", fmt.Sprintf(
				`{"width": %d, "height": %d, "deviceScaleFactor": 1, "mobile": %t}`, screen[0], screen[1], name == "phone"))
			call[struct{}](t, b, "Page.navigate", `{"url": `+quoted(page.String())+`}`)
			evaluate[bool](t, b, `new Promise(done => document.readyState == "complete" ? done(true) : onload = () => done(true))`)
			b.save(t, name+"-first")

			none(t, b, "outside the first screen", fmt.Sprintf(
				`all("#answer p, #answer img").filter(e => e.getBoundingClientRect().bottom > %d)`, screen[1]))
			if got := evaluate[[2]int](t, b, `[all("#answer p").length, all("#answer img").length]`); got[0] < 2 || got[1] != 1 {
				t.Errorf("the answer has %d paragraphs and %d figures", got[0], got[1])
			}
			none(t, b, "not folded away", `all("article").filter(e => e.checkVisibility())`)
			checkLinks(t, b)

			for i := range evaluate[int](t, b, `all("section > details").length`) {
				if fold := fmt.Sprintf(`all("section > details")[%d]`, i); !evaluate[bool](t, b, fold+".open") {
					b.click(t, fold+".firstElementChild")
				}
			}
			none(t, b, "hidden after a click on each fold", `all("article, img, dd").filter(e => !e.checkVisibility())`)
			if got := evaluate[int](t, b, `all("article").length`); got != len(claims)-1 {
				t.Errorf("the page has %d of the %d claims", got, len(claims)-1)
			}
			none(t, b, "without a picture", `all("figure").filter(e => !(e.querySelector("img")?.naturalWidth > 0))`)
			evaluate[bool](t, b, `all("#claim-noisy-returns-better")[0].scrollIntoView(), true`)
			b.save(t, name+"-claims")

			evaluate[bool](t, b, `all("details").every(e => e.open = true)`)
			if width := evaluate[int](t, b, "document.documentElement.scrollWidth"); width > screen[0] {
				t.Errorf("the page is %d pixels wide", width)
			}
		})
	}
}

func none(t *testing.T, b *browser, fault, elements string) {
	t.Helper()
	if found := evaluate[[]string](t, b, elements+".map(e => e.outerHTML.slice(0, 80))"); len(found) > 0 {
		t.Errorf("%d elements are %s, such as %s", len(found), fault, found[0])
	}
}

func checkLinks(t *testing.T, b *browser) {
	t.Helper()
	files := evaluate[[]string](t, b, `all("a:not([href^='#'])").map(e => e.href)`)
	for _, file := range files {
		if target, err := url.Parse(file); err != nil || target.Scheme != "file" || !exists("", target.Path) {
			t.Errorf("the link %s leads to no file", file)
		}
	}
	places := evaluate[int](t, b, `all("nav a").length`)
	for i := range places {
		link := fmt.Sprintf(`all("nav a")[%d]`, i)
		b.click(t, link)
		if !evaluate[bool](t, b, `all(":target").some(e => "#" + e.id == `+link+`.hash)`) {
			t.Errorf("%s leads nowhere", evaluate[string](t, b, link+".outerHTML"))
		}
	}
	if len(files) == 0 || places == 0 {
		t.Errorf("the page links to %d files and %d places", len(files), places)
	}
}

// click uses the mouse, and so fails on an element that is covered.
func (b *browser) click(t *testing.T, element string) {
	t.Helper()
	at := evaluate[[2]float64](t, b, "const e = "+element+`; e.scrollIntoView({block: "center"});
		const box = e.getClientRects()[0]; [box.left + 5, box.top + 5]`)
	for _, event := range []string{"mousePressed", "mouseReleased"} {
		call[struct{}](t, b, "Input.dispatchMouseEvent",
			fmt.Sprintf(`{"type": %q, "x": %g, "y": %g, "button": "left", "clickCount": 1}`, event, at[0], at[1]))
	}
}

func (b *browser) save(t *testing.T, name string) {
	t.Helper()
	if *screenshots == "" {
		return
	}
	picture := call[struct{ Data []byte }](t, b, "Page.captureScreenshot", "{}").Data
	if err := os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o666); err != nil {
		t.Fatal(err)
	}
}
