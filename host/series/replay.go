package series

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"path/filepath"

	"github.com/pachost/pachost/host"
)

// An InterruptedError wraps a context's error, and holds the first game that it left unfinished.
type InterruptedError struct {
	Err    error
	Replay *host.Replay
}

func (e *InterruptedError) Error() string { return e.Err.Error() }

func (e *InterruptedError) Unwrap() error { return e.Err }

// SaveReplay writes a replay into a folder, and returns its path. The name comes from the content too, so that it never
// replaces the replay of another game.
func SaveReplay(folder string, replay *host.Replay) (string, error) {
	var data bytes.Buffer
	if err := replay.Write(&data); err != nil {
		return "", err
	}
	sum, cut := sha256.Sum256(data.Bytes()), ""
	if replay.Result.Cut {
		cut = "-cut"
	}
	path := filepath.Join(folder, fmt.Sprintf("%s-%d-%x%s.replay", replay.Ruleset, replay.Result.Seed, sum[:4], cut))
	if err := host.WriteFile(path, data.Bytes(), 0o666); err != nil {
		return "", fmt.Errorf("cannot write a replay: %w", err)
	}
	return path, nil
}
