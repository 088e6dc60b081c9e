package class

import (
	"maps"
	"slices"
)

// An attempt is the files that a student handed in at one time.
type attempt struct {
	Member
	origin string
	files  []*node
}

// attempts has each student's attempts, by id and then by a text that sorts them by time.
type attempts map[string]map[string]*attempt

func (all attempts) add(member Member, when string, source *node, files ...*node) {
	id := member.IDs[0]
	if all[id] == nil {
		all[id] = map[string]*attempt{}
	}
	if all[id][when] == nil {
		all[id][when] = &attempt{Member: member, origin: source.path}
	}
	all[id][when].files = append(all[id][when].files, files...)
}

// latest makes each student's last attempt a submission.
func (r *reader) latest(all attempts) (submissions []*submission) {
	for _, id := range slices.Sorted(maps.Keys(all)) {
		times := slices.Sorted(maps.Keys(all[id]))
		for _, when := range times[:len(times)-1] {
			for _, file := range all[id][when].files {
				r.skipRoutine(file, earlierAttempt)
			}
		}
		last := all[id][times[len(times)-1]]
		submissions = append(submissions, &submission{
			Identity: Identity{IDs: []string{id}, Members: []Member{last.Member}},
			origin:   last.origin, files: last.files, earlier: len(times) > 1,
		})
	}
	return submissions
}

const earlierAttempt = "it is from an earlier attempt"
