// Package browsertest drives pages in headless Chromium, for tests.
package browsertest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/pachost/pachost/host/internal/page"
)

// patience bounds each action. It is long because test machines are often busy.
const patience = 90 * time.Second

// A Page is the one tab of a browser that lasts as long as a test. Whatever goes wrong in it fails that test,
// including an uncaught exception, a console error, a refusal by a content security policy and a failed request.
// Selectors are CSS.
type Page struct {
	t   testing.TB
	ctx context.Context

	mutex    sync.Mutex
	problems []string
	allowed  []string
}

// New starts a browser the size of a laptop's screen. Where there is none it skips the test, or fails it if CI is set.
func New(t testing.TB) *Page {
	t.Helper()
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(findBrowser(t)), chromedp.DisableGPU, chromedp.StartTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium refuses to start as root with its sandbox
	)
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(allocator)
	p, messages, collected := &Page{t: t, ctx: ctx}, chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(collected)
		for message, err := range messages {
			// The browser asks for a page's icon in its own time, which may be after the test has stopped its server.
			lateIcon := err == nil && strings.HasSuffix(message.URL, "icon.svg") && strings.Contains(message.Text, "ERR_CONNECTION")
			if err == nil && !lateIcon && (message.Type == chromedp.ConsoleError || message.IsException()) {
				p.mutex.Lock()
				p.problems = append(p.problems, fmt.Sprintf("%s (%s:%d)", message.Text, message.URL, message.Line+1))
				p.mutex.Unlock()
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-collected
		for _, problem := range p.problems {
			if !slices.ContainsFunc(p.allowed, func(part string) bool { return strings.Contains(problem, part) }) {
				t.Errorf("the browser's console shows an error: %s", problem)
			}
		}
	})
	p.Resize(1366, 768)
	return p
}

func findBrowser(t testing.TB) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") != "" {
		t.Fatal("chromium is not on PATH")
	}
	t.Skip("chromium is not on PATH")
	return ""
}

// FileURL is the address of a file on disk.
func FileURL(path string) string { return page.FileURL(path) }

// Allow excuses the console errors that contain some text, such as "status of 404".
func (p *Page) Allow(part string) { p.allowed = append(p.allowed, part) }

// Run runs any action, and returns its value.
func Run[T any](p *Page, what string, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	value, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatalf("%s: %v", what, err)
	}
	return value
}

// Eval is the value of a JavaScript expression, or of the promise that it gives.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	return Run(p, expression, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// Visit loads an address.
func (p *Page) Visit(address string) {
	p.t.Helper()
	Run(p, "visiting "+address, chromedp.Navigate(address))
}

// Wait returns once a JavaScript expression is true. One that throws is not true yet, so it waits through navigation.
func (p *Page) Wait(condition string) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	for {
		met, err := chromedp.Run(ctx, chromedp.Evaluate[bool]("Boolean("+condition+")"))
		if met {
			return
		}
		if ctx.Err() != nil {
			p.t.Fatalf("waiting for %s: %v", condition, err)
		}
		time.Sleep(25 * time.Millisecond)
	}
}

// Text is all the text of the first element that matches, once there is one.
func (p *Page) Text(selector string) string {
	p.t.Helper()
	element := fmt.Sprintf("document.querySelector(%q)", selector)
	p.Wait(element)
	return Eval[string](p, element+".textContent")
}

// Click clicks the first element that matches, once it is visible.
func (p *Page) Click(selector string) {
	p.t.Helper()
	Run(p, "clicking "+selector, chromedp.Click(chromedp.CSS(selector)))
}

// Type types into a field. For a file field, text is the file's path.
func (p *Page) Type(selector, text string) {
	p.t.Helper()
	Run(p, "typing into "+selector, chromedp.SendKeys(chromedp.CSS(selector), text))
}

// Press presses keys one after another. Package chromedp/kb names those that are not characters.
func (p *Page) Press(keys string) {
	p.t.Helper()
	Run(p, fmt.Sprintf("pressing %q", keys), chromedp.KeyEvent(keys))
}

// Resize sets the size of the window.
func (p *Page) Resize(width, height int64) {
	p.t.Helper()
	Run(p, "resizing", chromedp.EmulateViewport(width, height))
}

// Screenshot saves the window as NAME.png in the folder that SCREENSHOTS names, and does nothing if that is not set.
func (p *Page) Screenshot(name string) {
	p.t.Helper()
	if folder := os.Getenv("SCREENSHOTS"); folder != "" {
		picture := Run(p, "taking a screenshot", chromedp.CaptureScreenshot())
		if err := os.WriteFile(filepath.Join(folder, name+".png"), picture, 0o644); err != nil {
			p.t.Fatal(err)
		}
	}
}
