// Package conformance lets tests read the original engines' data where it lies, in ../shared beside the checkout.
package conformance

import (
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Path finds a file from the folder of package engine or of a game. It skips the test only if all of ../shared is absent.
func Path(t testing.TB, name string) string {
	t.Helper()
	shared := "../../shared"
	if _, err := os.Stat("../go.mod"); err != nil {
		shared = "../../../shared"
	}
	if _, err := os.Stat(shared); errors.Is(err, fs.ErrNotExist) {
		t.Skip("../shared is not beside the checkout")
	}
	path := filepath.Join(shared, "conformance", name)
	if _, err := os.Stat(path); err != nil {
		t.Fatal(err)
	}
	return path
}

// Layout is the text of one of Berkeley's mazes.
func Layout(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(Path(t, "layouts/"+name+".lay"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Read decodes every JSON value of a file, which may be gzipped.
func Read[T any](t testing.TB, name string) []T {
	t.Helper()
	file, err := os.Open(Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var source io.Reader = file
	if strings.HasSuffix(name, ".gz") {
		if source, err = gzip.NewReader(file); err != nil {
			t.Fatal(err)
		}
	}
	var cases []T
	for decoder := json.NewDecoder(source); decoder.More(); {
		var next T
		if err := decoder.Decode(&next); err != nil {
			t.Fatal(err)
		}
		cases = append(cases, next)
	}
	return cases
}
