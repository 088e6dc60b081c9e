package site

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/pachost/pachost/host/internal/page"
	"github.com/pachost/pachost/host/internal/store"
)

// viewerFolder holds the one copy of the viewer.
const viewerFolder = "viewer/"

func viewerFiles() []string {
	names, _ := fs.Glob(page.Files(), "*") // the pattern is sound
	for i, name := range names {
		names[i] = viewerFolder + name
	}
	return names
}

func viewerFile(name string) ([]byte, error) {
	if !slices.Contains(viewerFiles(), name) {
		return nil, store.ErrNotFound
	}
	return fs.ReadFile(page.Files(), strings.TrimPrefix(name, viewerFolder))
}

func scriptFile(id string) string { return gamesFolder + "/" + id + page.ScriptSuffix }

func watchLink(id string) string { return viewerFolder + page.Address("../"+scriptFile(id)) }
