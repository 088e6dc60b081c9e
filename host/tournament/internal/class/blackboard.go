package class

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/pachost/pachost/host/internal/charset"
	"github.com/pachost/pachost/scripting"
)

var (
	// blackboardName is ASSIGNMENT_USERNAME_attempt_TIME, and then a file's own name or, for the attempt's receipt, .txt.
	blackboardName = regexp.MustCompile(`^(.+?_.+?)_attempt_(\d{4}(?:-\d\d){5})(?:_(.+)|\.txt)$`)
	// A receipt's labels are in the course's language, so only its shape is read.
	receiptStudent = regexp.MustCompile(`^[^:：\n]*[:：]\s*(.*?)\s*\(([^()\n]+)\)[ \t]*(?:\n|$)`)
	receiptFile    = regexp.MustCompile(`(?m)^[ \t]+[^:：\n]+[:：] *(.+)\n[ \t]+[^:：\n]+[:：] *(.+_attempt_.+)$`)
)

func divideBlackboard(r *reader, _ *node, claimed []*node, _ *node) ([]*submission, error) {
	var prefixes []string
	members, originals, assignment := map[string]Member{}, map[[2]string]string{}, ""
	for _, n := range claimed {
		parts := blackboardName.FindStringSubmatch(n.name)
		if prefixes = append(prefixes, parts[1]); parts[3] != "" {
			continue
		}
		r.skipRoutine(n, "it is Blackboard's receipt")
		data, _ := r.read(n, scripting.MaxSourceBytes) // the names can do without it
		receipt, _ := charset.Decode(data)
		if student := receiptStudent.FindStringSubmatch(receipt); student != nil && strings.HasSuffix(parts[1], "_"+student[2]) {
			members[parts[1]], assignment = Member{Name: student[1], IDs: student[2:]}, strings.TrimSuffix(parts[1], student[2])
		}
		// The real list comes after the student's comments, and so overrides any that they imitate.
		for _, file := range receiptFile.FindAllStringSubmatch(receipt, -1) {
			originals[[2]string{parts[1], strings.TrimSpace(file[2])}] = strings.TrimSpace(file[1])
		}
	}
	assignment = cmp.Or(assignment, commonPrefix(prefixes, "_"))
	all := attempts{}
	for _, n := range claimed {
		parts := blackboardName.FindStringSubmatch(n.name)
		member, known := members[parts[1]]
		if !known {
			member.IDs = []string{strings.TrimPrefix(parts[1], assignment)}
		}
		if parts[3] == "" {
			all.add(member, parts[2], n)
		} else {
			all.add(member, parts[2], n, n.named(cmp.Or(originals[[2]string{parts[1], n.name}], parts[3])))
		}
	}
	return r.latest(all), nil
}

// commonPrefix is the longest start of all the names that ends with a separator.
func commonPrefix(names []string, separator string) string {
	prefix := names[0]
	for _, name := range names {
		for !strings.HasPrefix(name, prefix) {
			prefix = prefix[:len(prefix)-1]
		}
	}
	return prefix[:strings.LastIndex(prefix, separator)+1]
}
