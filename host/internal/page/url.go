package page

import (
	"net/url"
	"path/filepath"
	"runtime"
	"strings"
	"unicode/utf8"
)

// FileURL is the address of a file on disk.
func FileURL(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		path = whole
	}
	if runtime.GOOS == "windows" {
		return windowsFileURL(path)
	}
	return (&url.URL{Scheme: "file", Path: path}).String()
}

// windowsFileURL makes the server of a UNC path the URL's host. It leaves letters outside ASCII as they are, since Windows
// would read their escapes in the local code page and not as UTF-8.
func windowsFileURL(path string) string {
	path = strings.ReplaceAll(path, `\`, "/")
	for _, prefix := range []string{"//?/", "//./"} {
		if long, found := strings.CutPrefix(path, prefix); found && strings.HasPrefix(strings.ToUpper(long), "UNC/") {
			path = "//" + long[len("UNC/"):]
		} else if found {
			path = long
		}
	}
	address := "file:"
	if !strings.HasPrefix(path, "//") {
		address += "///"
	}
	for _, letter := range path {
		if letter == '/' || letter >= utf8.RuneSelf {
			address += string(letter)
		} else {
			address += url.PathEscape(string(letter))
		}
	}
	return address
}
