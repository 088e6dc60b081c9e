package config

import (
	"encoding/json"
	"os"
)

// readLearned reads a file that train wrote.
func readLearned(path string) (json.RawMessage, error) {
	data, err := os.ReadFile(path)
	return data, ExplainFile(path, err)
}
