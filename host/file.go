package host

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// WriteFile replaces a file so that a reader, or a crash, finds the old content or the new and never a part. A new file has
// the mode less the umask. One that is there keeps its own, unless the mode is for the owner alone. A link is followed, and
// a pipe or a device is written to. It makes the folder if need be, and does not wait for the disk.
func WriteFile(path string, data []byte, mode os.FileMode) error {
	old, err := os.Stat(path)
	switch {
	case err != nil:
	case old.IsDir():
		return errors.New("it is a folder; give a file's name")
	case isStandardOutput(old):
		_, err = os.Stdout.Write(data)
		return err
	case !old.Mode().IsRegular():
		return os.WriteFile(path, data, mode)
	}
	if path, err = followLinks(path); err != nil {
		return err
	}
	folder, _ := filepath.Split(path)
	if err := os.MkdirAll(folder+".", 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(fmt.Sprintf("%s.writing-%d", folder, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if old != nil && mode&0o077 != 0 {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err == nil {
		err = explainLock(os.Rename(file.Name(), path), runtime.GOOS)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error is the one to report
	}
	return err
}

func isStandardOutput(file fs.FileInfo) bool {
	output, err := os.Stdout.Stat()
	return err == nil && os.SameFile(file, output)
}

// followLinks also follows a link to a file that is not there yet. It cleans no path, since .. after a link is not its parent.
func followLinks(path string) (string, error) {
	for range 40 {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil //nolint:nilerr // it is no link
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = folder + target
		}
		path = target
	}
	return "", errors.New("it is a link that leads back to itself")
}

// explainLock says what Windows means when it will not replace a file.
func explainLock(err error, system string) error {
	const accessDenied, sharingViolation = syscall.Errno(5), syscall.Errno(32)
	if system == "windows" && (errors.Is(err, accessDenied) || errors.Is(err, sharingViolation)) {
		return errors.New("it is open in another program, such as Excel, or is read-only; close it there, and give the command again")
	}
	return err
}
