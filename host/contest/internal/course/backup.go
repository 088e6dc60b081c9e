package course

import (
	"archive/zip"
	"errors"
	"io"
	"os"
	"path"
	"path/filepath"
	"strconv"

	"github.com/pachost/pachost/host/internal/store"
)

// Backup writes a zip file of the contest's folder, while the contest goes on. The database is copied first, so every
// night that it calls finished is whole, and any other resumes.
func (c *Contest) Backup(w io.Writer) error {
	c.noteDownload("a backup")
	scratch, err := os.MkdirTemp(c.Dir, ".backup-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	archive := zip.NewWriter(w)
	add := func(name string, copyTo func(path string) error) error {
		copied := filepath.Join(scratch, "copy.db")
		if err := copyTo(copied); err != nil {
			return err
		}
		return errors.Join(c.addFile(archive, name, copied), os.Remove(copied))
	}
	if err := add(databaseFile, c.db.Backup); err != nil {
		return err
	}
	nights, err := c.Nights()
	if err != nil {
		return err
	}
	for _, night := range nights {
		db, err := store.Open(c.nightDir(night.ID))
		if errors.Is(err, store.ErrNotFound) && !night.HasResults() {
			continue
		} else if err != nil {
			return err
		}
		if err := errors.Join(add(path.Join(nightsFolder, strconv.FormatInt(night.ID, 10), store.File), db.Backup), db.Close()); err != nil {
			return err
		}
	}
	return archive.Close()
}

// addFile does not compress, since most of a store is replays, which have been.
func (c *Contest) addFile(archive *zip.Writer, name, source string) error {
	file, err := os.Open(source)
	if err != nil {
		return err
	}
	defer file.Close()
	header := &zip.FileHeader{Name: name, Modified: c.Now()}
	header.SetMode(0o600)
	entry, err := archive.CreateHeader(header)
	if err == nil {
		_, err = io.Copy(entry, file)
	}
	return err
}
