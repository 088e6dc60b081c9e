package class

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Canvas names a file NAME_[LATE_]USERID_ATTACHMENTID_FILENAME.
var (
	canvasRest      = regexp.MustCompile(`^_(LATE_)?([1-9]\d*)_(?:([1-9]\d*)_(.+)|(text\.html|link\.html))$`)
	canvasAnonymous = regexp.MustCompile(`^(LATE_)?anon_([A-Za-z0-9]{5})_(?:(\d+)_(.+)|(text\.html|link\.html))$`)
	// canvasRepeat is what a file's name gains when the student has used that name before.
	canvasRepeat = regexp.MustCompile(`-([1-7]|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12})$`)
)

// A canvasFile is one way to read a file's name.
type canvasFile struct {
	student, user string
	late          bool
	attachment    float64 // 0 for typed text and links
	name          string
}

// canvasReadings has more than one where the student's name or the file's has numbers between underscores.
func canvasReadings(name string) (readings []canvasFile) {
	add := func(student string, parts []string) {
		attachment, _ := strconv.ParseFloat(parts[3], 64) // it is digits, or empty
		readings = append(readings, canvasFile{student, parts[2], parts[1] != "", attachment, parts[4] + parts[5]})
	}
	if parts := canvasAnonymous.FindStringSubmatch(name); parts != nil {
		add("", parts)
		return readings
	}
	for i := range name {
		if name[i] != '_' || strings.HasSuffix(name[:i], "_LATE") {
			continue
		}
		if parts := canvasRest.FindStringSubmatch(name[i:]); parts != nil {
			add(name[:i], parts)
		}
	}
	return readings
}

// claimCanvas takes folders too, since the students' zip files may have been unpacked.
// It does not take names such as alice_2026_12_bot.lua, which give several students one id, or bot_1_2_a.lua.
func claimCanvas(_ *node, entries []*node) (claimed []*node) {
	students, users, large := map[string]bool{}, map[string]bool{}, false
	for _, n := range entries {
		readings := canvasReadings(n.name)
		if readings == nil {
			continue
		}
		claimed = append(claimed, n)
		large = large || slices.ContainsFunc(readings, func(f canvasFile) bool { return f.attachment >= 10 || f.attachment == 0 })
		if len(readings) == 1 {
			students[readings[0].student], users[readings[0].user] = true, true
		}
	}
	if !large || len(students) >= 2*max(len(users), 1) {
		return nil
	}
	return claimed
}

// likeliest picks the first reading whose attachment's id is near those of the class, which were all uploaded within weeks.
// Failing that, it picks the one with the longest numbers.
func likeliest(readings []canvasFile, usual float64) canvasFile {
	if i := slices.IndexFunc(readings, func(f canvasFile) bool { return usual/2 < f.attachment && f.attachment < usual*2 }); i >= 0 {
		return readings[i]
	}
	digits := func(f canvasFile) int {
		if f.attachment == 0 {
			return len(f.user)
		}
		return min(len(f.user), len(strconv.FormatFloat(f.attachment, 'f', 0, 64)))
	}
	return slices.MaxFunc(readings, func(a, b canvasFile) int { return cmp.Compare(digits(a), digits(b)) })
}

// usualAttachment is the median among the names that can be read in one way only, or 0.
func usualAttachment(files []*node) float64 {
	var certain []float64
	for _, n := range files {
		if readings := canvasReadings(n.name); len(readings) == 1 && readings[0].attachment > 0 {
			certain = append(certain, readings[0].attachment)
		}
	}
	slices.Sort(certain)
	return append(certain, 0)[len(certain)/2]
}

func divideCanvas(r *reader, _ *node, claimed []*node, _ *node) (submissions []*submission, _ error) {
	usual := usualAttachment(claimed)
	chosen := map[*node]canvasFile{}
	for _, n := range claimed {
		chosen[n] = likeliest(canvasReadings(n.name), usual)
	}
	// Of two files that a student gave one name, the later has the higher id.
	claimed = slices.Clone(claimed)
	slices.SortStableFunc(claimed, func(a, b *node) int { return cmp.Compare(chosen[b].attachment, chosen[a].attachment) })
	byUser, taken := map[string]*submission{}, map[[2]string]bool{}
	for _, n := range claimed {
		file := chosen[n]
		s := byUser[file.user]
		if s == nil {
			member := Member{Name: file.student, IDs: []string{file.user}}
			for _, other := range only(canvasReadings(n.name), func(f canvasFile) bool { return f != file }) {
				member.IDs = append(member.IDs, other.user)
			}
			s = &submission{Identity: Identity{IDs: []string{file.user}, Members: []Member{member}}, origin: n.path}
			byUser[file.user], submissions = s, append(submissions, s)
		}
		extension := path.Ext(file.name)
		name := canvasRepeat.ReplaceAllString(strings.TrimSuffix(file.name, extension), "") + extension
		if key := [2]string{file.user, strings.ToLower(name)}; taken[key] {
			r.skipRoutine(n, earlierAttempt)
		} else {
			taken[key], s.files, s.late = true, append(s.files, n.named(name)), s.late || file.late
		}
	}
	return submissions, nil
}
