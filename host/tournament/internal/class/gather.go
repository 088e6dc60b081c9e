package class

import (
	"fmt"
	"strings"

	"github.com/pachost/pachost/host/internal/charset"
	"github.com/pachost/pachost/host/words"
	"github.com/pachost/pachost/scripting"
)

// A file is one of a submission's.
type file struct {
	*node
	// dir is its folder in the submission, with a slash after each part.
	dir string
	// reason is why it is passed over, and used is set if it is not.
	reason string
	used   bool

	read     bool
	text     string
	doubtful int
	err      error
}

// gather lists a submission's files, those nearest the top first, and looks inside its zip files.
func (r *reader) gather(e *entry) {
	var queue []*file
	for _, n := range e.files {
		if n.folder && n.disk != "" {
			n.within = n.disk
		}
		queue = append(queue, &file{node: n})
	}
	for i := 0; i < len(queue); i++ {
		f := queue[i]
		if reason := clutter(f.node); reason != "" && f.node != e.script {
			r.skipTree(f.node, reason)
			continue
		}
		if !f.folder && !isZip(f.name) {
			e.found = append(e.found, f)
			continue
		}
		inside, err := r.enter(e, f)
		if err == nil && len(queue)+len(inside) > mostTeamFiles {
			err = fmt.Errorf("the submission holds more than the limit of %s", words.Count(mostTeamFiles, "file"))
		}
		if err != nil {
			r.skip(f.node, err.Error())
			e.obstacles = append(e.obstacles, err.Error())
			continue
		}
		for _, n := range inside {
			queue = append(queue, &file{node: n, dir: strings.TrimPrefix(f.dir+f.name+"/", "/")})
		}
	}
}

func (r *reader) enter(e *entry, f *file) ([]*node, error) {
	switch {
	case strings.Count(f.dir, "/") >= mostDepth:
		return nil, errTooDeep
	case f.folder:
		return f.list()
	case f.zipDepth >= mostZipDepth:
		return nil, fmt.Errorf("zip files lie inside each other deeper than the limit of %d", mostZipDepth)
	case r.unpacked > e.budget:
		return nil, errTeamTooLarge
	}
	listed := len(r.Skipped)
	opened, err := r.openZip(f.node, teamZipLimits)
	if err != nil {
		return nil, err
	}
	for _, refused := range r.Skipped[listed:] {
		e.obstacles = append(e.obstacles, refused.Reason)
	}
	return opened.list()
}

var errTeamTooLarge = fmt.Errorf("the submission unpacks to more than the limit of %s", size(mostTeamBytes))

// load reads a file's text, once.
func (r *reader) load(e *entry, f *file) *file {
	if f.read {
		return f
	}
	if f.read = true; r.unpacked > e.budget {
		f.err = errTeamTooLarge
		return f
	}
	data, err := r.read(f.node, scripting.MaxSourceBytes)
	f.text, f.doubtful = charset.Decode(data)
	f.err = err
	return f
}

func (f *file) isTypes() bool { return strings.HasPrefix(f.text, "---@meta") }
