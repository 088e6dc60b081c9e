package config

import (
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/pachost/pachost/host/training"
)

// readLearned reads a file that train wrote.
func readLearned(path string) (json.RawMessage, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, ExplainFile(path, err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, training.MaxFileBytes+1))
	if err != nil {
		return nil, ExplainFile(path, err)
	}
	learned, err := training.Read(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return learned, nil
}
