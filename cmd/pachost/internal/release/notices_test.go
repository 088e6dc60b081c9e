package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestNoticesCoverWhatIsLinked(t *testing.T) {
	folder := t.TempDir()
	if err := writeNotices(folder, "../..", os.Environ()); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(folder, "NOTICES.txt"))
	if err != nil {
		t.Fatal(err)
	}
	for pattern, want := range map[string]bool{
		`= Go: LICENSE\n\nCopyright`:            true,
		`gopher-lua v\S+: LICENSE\n\n.*MIT`:     true,
		`goja v\S+: ftoa/LICENSE_LUCENE`:        true,
		`yaml/v3 v\S+: NOTICE`:                  true,
		`= github.com/rogpeppe/go-internal v\S`: false, // only tests use it
	} {
		if regexp.MustCompile(pattern).Match(text) != want {
			t.Errorf("the notices match %s: %t", pattern, !want)
		}
	}
}

func TestAModuleWithNoLicenceIsRefused(t *testing.T) {
	root := t.TempDir()
	if _, err := (module{root, map[string]bool{root: true}}).notices("bare"); err == nil || !strings.Contains(err.Error(), "no licence") {
		t.Errorf("got %v", err)
	}
}
