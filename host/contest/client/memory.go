package client

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/pachost/pachost/host"
)

const memoryVersion = 1

// A Memory is the tokens that this user has been given, in a file that only they can read.
type Memory struct {
	Version int `json:"version"`
	// Server is the one last used.
	Server string            `json:"server"`
	Tokens map[string]string `json:"tokens"` // by server

	path string
}

// Recall reads the user's memory, which is empty at first.
func Recall() (*Memory, error) {
	m := &Memory{Version: memoryVersion, Tokens: map[string]string{}}
	folder, _ := os.UserConfigDir()
	if folder == "" {
		return m, nil // with nowhere to keep a token, Save says so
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

// Save keeps a server's token, and returns where.
func (m *Memory) Save(server, token string) (path string, err error) {
	if m.path == "" {
		return "", errors.New("this user has no folder for settings")
	}
	m.Server, m.Tokens[server] = server, token
	data, err := json.MarshalIndent(m, "", "  ")
	if err == nil {
		err = host.WriteFile(m.path, data, 0o600)
	}
	return m.path, err
}
