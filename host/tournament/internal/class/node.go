package class

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/dustin/go-humanize"
)

// A node is a file or a folder, on the disk or in a zip file. Its errors hold no path, since they may be published.
type node struct {
	// path is where the instructor finds it in the download. It goes on through zip files as through folders.
	name, path string
	folder     bool
	// refusal, if set, says why it is not to be read.
	refusal error

	disk string
	// within is the student's folder, out of which no link is followed.
	within string

	entry    *zip.File
	children []*node
	refused  []Skipped // the entries of a zip file that have no node
	zipDepth int       // how many of a student's zip files it is in
}

var (
	errNotOrdinary = errors.New("it is not an ordinary file")
	errLinkLeaves  = errors.New("it is a link that leads nowhere, or out of the team's folder")
)

// diskNode follows a link, so it is for what the instructor has put in place.
func diskNode(disk, name, path string) *node {
	n := &node{name: name, path: path, disk: disk}
	info, err := os.Stat(disk)
	n.describe(info, err)
	return n
}

func (n *node) describe(info fs.FileInfo, err error) {
	switch {
	case err != nil:
		n.refusal = withoutPath(err)
	case info.IsDir():
		n.folder = true
	case !info.Mode().IsRegular(): // opening a named pipe would wait for ever
		n.refusal = errNotOrdinary
	}
}

// named is the same node under another name.
func (n *node) named(name string) *node {
	renamed := *n
	renamed.name = name
	return &renamed
}

// list gives what a folder holds, sorted by name.
func (n *node) list() ([]*node, error) {
	if n.disk == "" || n.children != nil && n.within == "" {
		return n.children, nil
	}
	entries, err := os.ReadDir(n.disk)
	n.children = make([]*node, len(entries))
	for i, entry := range entries {
		name, disk := decodeName(entry.Name()), filepath.Join(n.disk, entry.Name())
		if n.within == "" {
			n.children[i] = diskNode(disk, name, path.Join(n.path, name))
			continue
		}
		child := &node{name: name, path: path.Join(n.path, name), disk: disk, within: n.within}
		if entry.Type() == fs.ModeSymlink {
			child.followLink()
		} else {
			child.describe(entry.Info())
		}
		n.children[i] = child
	}
	return n.children, withoutPath(err)
}

// followLink keeps to the student's folder, so that an unpacked archive cannot enter a rival's file.
func (n *node) followLink() {
	n.refusal = errLinkLeaves
	root, err := os.OpenRoot(n.within)
	if err != nil {
		return
	}
	defer root.Close()
	inside, _ := filepath.Rel(n.within, n.disk) // the one was joined to the other
	if info, err := root.Stat(inside); err == nil {
		if n.refusal = nil; !info.Mode().IsRegular() {
			n.refusal = errNotOrdinary
		}
	}
}

func (n *node) open() (io.ReadCloser, error) {
	switch {
	case n.refusal != nil:
		return nil, n.refusal
	case n.entry != nil:
		return n.entry.Open()
	}
	return os.Open(n.disk)
}

// read gives a file's bytes, and stops at the limit whatever size a zip file claims for it.
func (r *reader) read(n *node, limit int64) ([]byte, error) {
	tooLarge := fmt.Errorf("the file is larger than the limit of %s", size(limit))
	if n.entry != nil && n.entry.UncompressedSize64 > uint64(limit) {
		return nil, tooLarge
	}
	if r.unpacked > mostClassBytes {
		return nil, errClassTooLarge
	}
	file, err := n.open()
	if err != nil {
		return nil, withoutPath(err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	r.unpacked += int64(len(data))
	switch {
	case err != nil && n.entry != nil:
		return nil, errDamaged
	case int64(len(data)) > limit:
		return nil, tooLarge
	}
	return data, withoutPath(err)
}

func size(bytes int64) string { return humanize.Comma(bytes>>20) + " MiB" }

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
