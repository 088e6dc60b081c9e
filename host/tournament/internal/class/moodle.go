package class

import (
	"cmp"
	"regexp"
)

// moodleName is FULLNAME_NUMBER_assignsubmission_KIND: a folder's name, or with folders turned off the start of a file's. The
// default group has no number.
var moodleName = regexp.MustCompile(`^(.*?)_(?:(\d*)_)?assignsubmission_[a-z]+(?:_(.*))?$`)

func divideMoodle(r *reader, _ *node, claimed []*node, _ *node) ([]*submission, error) {
	all := attempts{}
	for _, n := range claimed {
		parts := moodleName.FindStringSubmatch(n.name)
		all.add(Member{Name: parts[1], IDs: []string{cmp.Or(parts[2], parts[1])}}, "", n, n.named(parts[3]))
	}
	return r.latest(all), nil
}
