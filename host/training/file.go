package training

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/pachost/pachost/host"
)

const (
	fileFormat  = "pachost-learned"
	fileVersion = 1
	// MaxFileBytes is the size of the largest file that is written or read.
	MaxFileBytes = 16 << 20
)

var errTooLarge = errors.New("it is larger than the limit of 16 MiB")

// A file is what a bot has learned, as it is stored.
type file struct {
	Format   string          `json:"format"`
	Version  int             `json:"version"`
	Ruleset  string          `json:"ruleset"`
	Episodes int             `json:"episodes"` // of the run that wrote it
	Learned  json.RawMessage `json:"learned"`
}

func (f file) encode() ([]byte, error) {
	f.Format, f.Version = fileFormat, fileVersion
	data, err := json.Marshal(f)
	if err == nil && len(data) >= MaxFileBytes {
		err = errTooLarge
	}
	return append(data, '\n'), err
}

// MayReplace reports whether writing at a path would destroy nothing but learned data.
func MayReplace(path string) bool {
	if info, err := os.Stat(path); err != nil || info.Size() == 0 {
		return true
	} else if !info.Mode().IsRegular() || info.Size() > MaxFileBytes {
		return false
	}
	_, err := ReadFile(path)
	return err == nil
}

// ReadFile is [Read] for a path.
func ReadFile(path string) (json.RawMessage, error) {
	opened, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	data, err := io.ReadAll(io.LimitReader(opened, MaxFileBytes+1))
	if err != nil {
		return nil, err
	}
	return Read(data)
}

// Read gives what a file holds for me.learned. Any other JSON, such as weights written by hand, is given whole.
func Read(data []byte) (json.RawMessage, error) {
	if len(data) > MaxFileBytes {
		return nil, errTooLarge
	}
	if text, err := host.ReadText(bytes.NewReader(data)); err == nil { // a larger one has not been through an editor
		data = []byte(text)
	}
	var whole json.RawMessage
	if problem, isBad := errors.AsType[*json.SyntaxError](json.Unmarshal(data, &whole)); isBad {
		return nil, fmt.Errorf("line %d is not JSON (%w); give a file that pachost train wrote",
			1+bytes.Count(data[:problem.Offset], []byte("\n")), problem)
	}
	var stored file
	if _ = json.Unmarshal(data, &stored); stored.Format != fileFormat { // JSON of another shape leaves it empty
		return whole, nil
	}
	if stored.Version != fileVersion {
		return nil, fmt.Errorf("it is of version %d, and this pachost reads version %d; use a newer one", stored.Version, fileVersion)
	}
	return stored.Learned, nil
}
