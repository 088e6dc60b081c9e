package contest

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pachost/pachost/host"
)

const memoryVersion = 1

// A memory is the tokens that this user has been given, in a file that only they can read.
type memory struct {
	Version int `json:"version"`
	// Server is the one last used.
	Server string            `json:"server"`
	Tokens map[string]string `json:"tokens"` // by server

	path string
}

// Recall fills in what the submission leaves empty from this user's settings: the server last used, and its token. Server
// stays empty if none is remembered.
func (s Submission) Recall() (Submission, error) {
	m, err := readMemory()
	if err != nil {
		return s, err
	}
	if s.Server = cmp.Or(s.Server, m.Server); s.Server != "" {
		s.Server, err = serverURL(s.Server)
	}
	s.Token = strings.TrimSpace(cmp.Or(s.Token, m.Tokens[s.Server]))
	return s, err
}

// readMemory gives an empty one at first.
func readMemory() (*memory, error) {
	m := &memory{Version: memoryVersion, Tokens: map[string]string{}}
	folder, _ := os.UserConfigDir()
	if folder == "" {
		return m, nil // with nowhere to keep a token, Remember says so
	}
	m.path = filepath.Join(folder, "pachost", "tokens.json")
	data, err := os.ReadFile(m.path)
	if errors.Is(err, fs.ErrNotExist) {
		return m, nil
	} else if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(data, m); err != nil || m.Version != memoryVersion || m.Tokens == nil {
		return nil, fmt.Errorf("%s cannot be read; move it away, and give your team's token with --token", m.path)
	}
	return m, nil
}

// Remember keeps the submission's server and token for [Submission.Recall], and returns the file that holds them.
func (s Submission) Remember() (path string, err error) {
	m, err := readMemory()
	if err != nil {
		return "", err
	}
	if m.Server, err = serverURL(s.Server); err != nil {
		return "", err
	}
	if m.path == "" {
		return "", errors.New("this user has no folder for settings")
	}
	m.Tokens[m.Server] = s.Token
	data, err := json.MarshalIndent(m, "", "  ")
	if err == nil {
		err = host.WriteFile(m.path, data, 0o600)
	}
	return m.path, err
}
