package tournament

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const (
	programsFolder  = "programs"
	programBytes    = 256 << 20
	programHashSize = 12
)

// keepProgram copies an outside program to a folder named by its hash, where it is then built and run. So what it writes
// never changes the entry, and its games are not played again for that. A problem is the entry's fault; an error is ours.
func keepProgram(folder, programs string) (hash, problem string, err error) {
	files := os.DirFS(folder)
	if hash, err = hashFolder(files); err != nil {
		return "", "the program's folder cannot be read: " + err.Error(), nil //nolint:nilerr // it becomes the problem
	}
	kept := filepath.Join(programs, hash)
	if _, err := os.Stat(kept); err == nil {
		return hash, "", nil
	}
	partial := kept + ".partial"
	if err = errors.Join(os.RemoveAll(partial), os.CopyFS(partial, files)); err == nil {
		err = os.Rename(partial, kept)
	}
	if err != nil {
		return "", "", fmt.Errorf("cannot copy the program in %s: %w", folder, err)
	}
	return hash, "", nil
}

func hashFolder(files fs.FS) (string, error) {
	sum, total := sha256.New(), int64(0)
	err := fs.WalkDir(files, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || entry.Name() == ".DS_Store" || path == "name.txt" || path == "partners.txt" {
			return err
		}
		if entry.Type() == fs.ModeSymlink {
			target, err := fs.ReadLink(files, path)
			fmt.Fprintf(sum, "%q -> %q\n", path, target)
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		if !info.Mode().IsRegular() {
			return fmt.Errorf("%s is not an ordinary file", path)
		}
		if total += info.Size(); total > programBytes {
			return errors.New("it is larger than the limit of 256 MiB")
		}
		fmt.Fprintf(sum, "%q %d %t\n", path, info.Size(), info.Mode()&0o100 != 0)
		file, err := files.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		_, err = io.Copy(sum, file)
		return err
	})
	return hex.EncodeToString(sum.Sum(nil)[:programHashSize]), err
}
