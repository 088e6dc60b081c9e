package class

import (
	"regexp"
	"strings"
	"time"
	"unicode"
)

var (
	// brightspaceName is NUMBER-NUMBER - NAME - DATE, and for a file that is in no folder then its own name.
	brightspaceName = regexp.MustCompile(`^(\d+)-\d+ - (.+?) - ([^-]*\b20\d\d\b[^-]*?)(?: - (.+))?$`)
	// brightspaceClock has no colon, and no zero before the hour.
	brightspaceClock = regexp.MustCompile(`\s(\d{1,2})[_:]?(\d\d)\s*([AP]M)?$`)
)

var brightspaceDates = []string{"Jan 2 2006", "January 2 2006", "2 Jan 2006", "2 January 2006"}

func divideBrightspace(r *reader, _ *node, claimed []*node, _ *node) ([]*submission, error) {
	all, unread := attempts{}, map[string]string{}
	for _, n := range claimed {
		parts := brightspaceName.FindStringSubmatch(n.name)
		member := Member{IDs: []string{parts[1]}}
		for _, word := range strings.Fields(parts[2]) { // some sites add the student's number
			if strings.ContainsFunc(word, unicode.IsDigit) && len(word) >= 5 {
				member.IDs = append(member.IDs, strings.Trim(word, "()"))
			} else {
				member.Name = strings.TrimSpace(member.Name + " " + word)
			}
		}
		when, read := brightspaceTime(parts[3])
		if !read {
			unread[parts[1]] = parts[3]
		}
		all.add(member, when, n, n.named(parts[4]))
	}
	submissions := r.latest(all)
	for _, s := range submissions {
		if date, has := unread[s.IDs[0]]; has && s.earlier {
			r.note("%s may not be the latest attempt, since the date %q is not in English; remove the other attempts", s.origin, date)
		}
	}
	return submissions, nil
}

// brightspaceTime rewrites a time so that it sorts.
func brightspaceTime(text string) (when string, read bool) {
	plain := strings.Join(strings.Fields(strings.NewReplacer(",", "", ".", "").Replace(strings.ToUpper(text))), " ")
	plain = brightspaceClock.ReplaceAllString(strings.Replace(plain, "SEPT ", "SEP ", 1), " $1:$2$3")
	for _, date := range brightspaceDates {
		for _, clock := range []string{" 3:04PM", " 15:04"} {
			if parsed, err := time.Parse(date+clock, plain); err == nil {
				return parsed.Format(time.RFC3339), true
			}
		}
	}
	return text, false
}
