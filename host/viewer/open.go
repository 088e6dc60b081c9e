package viewer

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/pachost/pachost/host/internal/page"
)

// launchTime is how long a launcher has to fail. One that is still running then is taken to be the browser itself.
const launchTime = time.Second

// Open shows an address or a file in the program that BROWSER names, or else in the desktop's browser. It reports
// whether there was one to open.
func Open(target string) bool {
	if !strings.Contains(target, "://") {
		target = page.FileURL(target)
	}
	for _, launcher := range launchers() {
		command := exec.Command(launcher[0], append(launcher[1:], target)...)
		detach(command)
		if command.Start() != nil {
			continue
		}
		exited := make(chan error, 1)
		go func() { exited <- command.Wait() }()
		select {
		case err := <-exited:
			if err == nil {
				return true
			}
		case <-time.After(launchTime):
			return true
		}
	}
	return false
}

func launchers() [][]string {
	switch browser := os.Getenv("BROWSER"); {
	case browser != "":
		return [][]string{{browser}}
	case runtime.GOOS == "windows":
		return [][]string{{"rundll32", "url.dll,FileProtocolHandler"}}
	case runtime.GOOS == "darwin":
		return [][]string{{"open"}}
	case os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != "":
		return [][]string{{"wslview"}, {"xdg-open"}, {"firefox"}, {"chromium"}}
	}
	return [][]string{{"wslview"}} // without a desktop, xdg-open would start a text browser
}

// WriteTemporary writes a page where a browser can read it, and returns its path. Its kind, such as "replay", goes into
// the file's name. The file must outlive this process, so each call removes those of its kind from more than a day ago.
func WriteTemporary(kind string, html []byte) (string, error) {
	pattern, folder := "pachost-"+kind+"-*.html", temporaryFolder()
	older, _ := filepath.Glob(filepath.Join(folder, pattern))
	for _, path := range older {
		if info, err := os.Lstat(path); err == nil && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.Remove(path) // it may be another user's
		}
	}
	file, err := os.CreateTemp(folder, pattern)
	if err != nil {
		return "", err
	}
	_, err = file.Write(html)
	if err := errors.Join(err, file.Close()); err != nil {
		return "", err
	}
	return filepath.Abs(file.Name())
}

// temporaryFolder avoids /tmp on Ubuntu, whose browsers are snaps and cannot read it or hidden folders.
func temporaryFolder() string {
	home, err := os.UserHomeDir()
	if snaps, _ := filepath.Glob(filepath.Join(home, "snap", "*")); err == nil && len(snaps) > 0 && os.Getenv("TMPDIR") == "" {
		if folder := filepath.Join(home, "pachost-pages"); os.MkdirAll(folder, 0o700) == nil {
			return folder
		}
	}
	return os.TempDir()
}
