package class

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/pachost/pachost/host/words"
)

// The limits, which docs/class.md states.
const (
	// MostTeams is the size of the largest class.
	MostTeams      = 1000
	mostClassBytes = 2 << 30 // unpacked
	mostTeamBytes  = 128 << 20
	mostTeamFiles  = 10_000
	mostZipDepth   = 3
	mostDepth      = 32 // of folders
)

// zipLimits bound one zip file, as it is packed.
type zipLimits struct {
	bytes   int64
	entries int
}

var (
	downloadLimits = zipLimits{bytes: 2 << 30, entries: 100_000}
	teamZipLimits  = zipLimits{bytes: 64 << 20, entries: mostTeamFiles}
)

// bytesPerEntry is a generous allowance for an entry in a zip file's index.
const bytesPerEntry = 600

var (
	errClassTooLarge = errors.New("the download unpacks to more than the limit of 2 GiB")
	errNotZip        = errors.New("it is not a zip file, or only part of one was downloaded")
	errDamaged       = errors.New("the zip file is damaged")
	errLeaves        = errors.New("a path in the zip file leads out of the folder")
	errTooDeep       = fmt.Errorf("it lies deeper than the limit of %d folders", mostDepth)
	errEncrypted     = errors.New("the zip file has a password")
	errMethod        = errors.New("the zip file is not packed with Deflate, the usual method; zip it again")
	errLink          = errors.New("it is a link, and links in zip files are not followed")
	errReplaced      = errors.New("a later entry of the zip file has the same name")
)

// openZip gives a zip file as a folder.
func (r *reader) openZip(n *node, limits zipLimits) (*node, error) {
	content, length, err := r.zipContent(n, limits)
	if err != nil {
		return nil, err
	}
	index := &boundedReader{content, int64(limits.entries) * bytesPerEntry}
	archive, err := zip.NewReader(index, length)
	switch {
	case index.left < 0, archive != nil && len(archive.File) > limits.entries:
		return nil, fmt.Errorf("the zip file holds more than the limit of %s", words.Count(limits.entries, "file"))
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return nil, errNotZip
	}
	index.left = 1 << 62
	top := &node{name: stem(n.name), path: n.path, folder: true, zipDepth: n.zipDepth}
	if limits == teamZipLimits {
		top.zipDepth++
	}
	tree := zipTree{"": top}
	for _, entry := range archive.File {
		if refused := tree.add(entry); refused != nil {
			r.skip(refused, refused.refusal.Error())
		}
	}
	for _, n := range tree {
		slices.SortStableFunc(n.children, func(a, b *node) int { return strings.Compare(a.name, b.name) })
	}
	return top, nil
}

// zipContent leaves a download on the disk, and reads any other zip file into memory.
func (r *reader) zipContent(n *node, limits zipLimits) (io.ReaderAt, int64, error) {
	if limits != downloadLimits || n.disk == "" || n.refusal != nil {
		data, err := r.read(n, min(limits.bytes, teamZipLimits.bytes))
		return bytes.NewReader(data), int64(len(data)), err
	}
	file, err := os.Open(n.disk)
	if err != nil {
		return nil, 0, withoutPath(err)
	}
	r.opened = append(r.opened, file)
	length, err := file.Seek(0, io.SeekEnd)
	if length > limits.bytes {
		err = errors.New("the zip file is larger than the limit of 2 GiB")
	}
	return file, length, err
}

// A boundedReader stops archive/zip, which reads a whole index before it can be counted.
type boundedReader struct {
	io.ReaderAt
	left int64
}

func (b *boundedReader) ReadAt(buffer []byte, offset int64) (int, error) {
	if b.left -= int64(len(buffer)); b.left < 0 {
		return 0, errDamaged
	}
	return b.ReaderAt.ReadAt(buffer, offset)
}

// A zipTree has a zip file's nodes by their paths in it. A folder's path ends in a slash.
type zipTree map[string]*node

var absolutePath = regexp.MustCompile(`^(/|[A-Za-z]:/)`)

// add returns the node, if any, that is left out because of an entry.
func (t zipTree) add(entry *zip.File) (refused *node) {
	name := entryName(entry)
	parts := slices.DeleteFunc(strings.Split(name, "/"), func(part string) bool { return part == "" || part == "." })
	refuse := func(reason error) *node {
		return &node{path: strings.TrimPrefix(t[""].path+"/", "/") + name, refusal: reason}
	}
	switch {
	case len(parts) == 0:
		return nil
	case absolutePath.MatchString(name), slices.Contains(parts, ".."):
		return refuse(errLeaves)
	case len(parts) > mostDepth+1:
		parts, entry = parts[:mostDepth+1], nil // what is left tells whose it was
	}
	parent, at := t[""], ""
	for i, part := range parts {
		folder := i < len(parts)-1 || entry != nil && (strings.HasSuffix(name, "/") || entry.Mode().IsDir())
		if at += part; folder {
			at += "/"
		}
		n, known := t[at]
		if !known {
			n = &node{name: part, path: path.Join(parent.path, part), folder: folder, zipDepth: parent.zipDepth}
			t[at], parent.children = n, append(parent.children, n)
		}
		if parent = n; !folder {
			if n.entry != nil {
				refused = refuse(errReplaced)
			}
			n.entry, n.refusal = entry, entryRefusal(entry)
		}
	}
	return refused
}

func entryRefusal(entry *zip.File) error {
	const encrypted = 1
	switch {
	case entry == nil:
		return errTooDeep
	case entry.Mode()&fs.ModeSymlink != 0:
		return errLink
	case entry.Flags&encrypted != 0:
		return errEncrypted
	case entry.Method != zip.Store && entry.Method != zip.Deflate:
		return errMethod
	}
	return nil
}
