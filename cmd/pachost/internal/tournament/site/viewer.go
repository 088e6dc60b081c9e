package site

import "github.com/pachost/pachost/cmd/pachost/internal/tournament/store"

func viewerFiles() []string { return nil }

func viewerFile(string) ([]byte, error) { return nil, store.ErrNotFound }

func watchLink(id string) string { return replayFile(id) }
