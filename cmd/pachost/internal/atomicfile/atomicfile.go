// Package atomicfile writes files so that a reader, or a crash, finds the old content or the new and never a part.
package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
)

// Write replaces a file, making its folder if need be. It does not wait for the disk.
func Write(path string, data []byte) error { return write(path, data, 0o644) }

// WriteSecret is [Write] for a file that only its owner may read.
func WriteSecret(path string, data []byte) error { return write(path, data, 0o600) }

func write(path string, data []byte, mode os.FileMode) error {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return errors.New("it is a folder; give a file's name")
	}
	folder := filepath.Dir(path)
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	file, err := os.CreateTemp(folder, ".writing-*")
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Chmod(mode), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
	}
	return err
}
