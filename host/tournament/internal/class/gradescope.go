package class

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/pachost/pachost/host/internal/charset"
)

const (
	gradescopeIndex = "submission_metadata.yml"
	// The index holds the autograder's output for every attempt.
	mostIndexBytes = 128 << 20
)

var (
	gradescopeExport = regexp.MustCompile(`^assignment_\d+_export`)
	gradescopeFolder = regexp.MustCompile(`^submission_\d+$`)
	// documentMarker may stand between records, and YAML does not always allow it there.
	documentMarker = regexp.MustCompile(`(?m)^(---|\.\.\.)( .*)?$`)
)

func claimGradescope(top *node, entries []*node) []*node {
	if find(entries, gradescopeIndex) == nil && !gradescopeExport.MatchString(top.name) {
		return nil
	}
	return only(entries, func(n *node) bool { return n.folder && gradescopeFolder.MatchString(n.name) })
}

// A gradescopeRecord describes one submission.
type gradescopeRecord struct {
	folder     string
	Submitters []struct {
		Name  string `yaml:":name"`
		SID   string `yaml:":sid"`
		Email string `yaml:":email"`
	} `yaml:":submitters"`
	Created string `yaml:":created_at"`
}

func (g gradescopeRecord) created() time.Time {
	for _, layout := range []string{"2006-01-02 15:04:05 Z07:00", "2006-01-02 15:04:05 -0700", time.DateTime, time.RFC3339} {
		if created, err := time.Parse(layout, g.Created); err == nil {
			return created
		}
	}
	return time.Time{}
}

func (r *reader) readGradescopeIndex(index *node) (records []gradescopeRecord, err error) {
	if index == nil {
		r.note("the download has no %s, so it does not say whose each submission is", gradescopeIndex)
		return nil, nil
	}
	data, err := r.read(index, mostIndexBytes)
	if err != nil {
		return nil, err
	}
	text, _ := charset.Decode(data)
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(documentMarker.ReplaceAllString(text, "")), &document); err != nil {
		return nil, err
	}
	for _, mapping := range document.Content {
		if mapping.Kind != yaml.MappingNode {
			return nil, fmt.Errorf("line %d does not name a submission's folder", mapping.Line)
		}
		for pair := range slices.Chunk(mapping.Content, 2) {
			record := gradescopeRecord{folder: pair[0].Value}
			if err := pair[1].Decode(&record); err != nil {
				return nil, err
			}
			records = append(records, record)
		}
	}
	return records, nil
}

func divideGradescope(r *reader, top *node, claimed []*node, index *node) (submissions []*submission, _ error) {
	records, err := r.readGradescopeIndex(index)
	if err != nil {
		return nil, fmt.Errorf("%s: %w; export the submissions again", index.path, err)
	}
	folders, recorded := map[string]*node{}, map[string]bool{}
	for _, record := range records {
		recorded[record.folder] = true
	}
	for _, n := range claimed {
		if folders[n.name] = n; !recorded[n.name] {
			records = append(records, gradescopeRecord{folder: n.name})
		}
	}
	slices.SortFunc(records, func(a, b gradescopeRecord) int { // the latest first
		return cmp.Or(b.created().Compare(a.created()), len(b.folder)-len(a.folder), strings.Compare(b.folder, a.folder))
	})
	placed := map[string]bool{}
	for _, record := range records {
		s, repeated := &submission{origin: strings.TrimPrefix(top.path+"/"+record.folder, "/")}, false
		for _, submitter := range record.Submitters {
			ids := only([]string{submitter.Email, submitter.SID}, func(id string) bool { return id != "" })
			switch {
			case len(ids) == 0:
				s.Members = append(s.Members, Member{Name: submitter.Name})
			case placed[strings.ToLower(ids[0])]:
				repeated = true
			default:
				placed[strings.ToLower(ids[0])] = true
				s.IDs, s.Members = append(s.IDs, ids...), append(s.Members, Member{submitter.Name, ids})
			}
		}
		folder := folders[record.folder]
		if repeated && s.Members == nil {
			r.skipRoutine(&node{path: s.origin}, earlierAttempt)
			continue
		}
		if s.IDs == nil {
			s.IDs = []string{record.folder}
		}
		if folder != nil {
			s.files = []*node{folder.named("")}
		}
		submissions = append(submissions, s)
	}
	return submissions, nil
}
