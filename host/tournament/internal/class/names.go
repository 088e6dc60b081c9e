package class

import (
	"cmp"
	"crypto/hmac"
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/pachost/pachost/host/internal/teamname"
)

// SecretFile holds the key of the aliases, in the folder of the results.
const SecretFile = "alias.key"

// teamComment is a script's first line, if that names the team.
var teamComment = regexp.MustCompile(`(?i)^\s*(?:--(?:\[\[)?|/[/*])[-/* \t]*` +
	`team(?:[ _]?name)?[ \t]*[:：][ \t]*(.*?)[ \t]*(?:\*/|\]\])?[ \t]*(?:\n|$)`)

// takeNames reads the team's name and its partners, from beside its script or command, or from a folder above that.
func (r *reader) takeNames(e *entry, script *file) {
	if f := r.sideFile(e, script, partnersFile); f != nil {
		e.Team.Partners = lines(f.text)
		if f.doubtful > 0 {
			r.note("%s:%d: %s, so the partners' names may be garbled; save it as UTF-8", f.path, f.doubtful, unknownEncoding)
		}
	}
	typed := r.typedName(e, script)
	if e.Name, e.Key = teamname.Shown(typed), teamname.Key(typed); e.settled {
		e.Key = r.settledKey(e, script)
	}
}

// typedName is the first line of name.txt, or else what the script's first comment says.
func (r *reader) typedName(e *entry, script *file) string {
	if f := r.sideFile(e, script, nameFile); f != nil {
		switch typed := firstLine(f.text); {
		case strings.HasPrefix(typed, `{\rtf`):
			f.used, f.reason = false, "it is an RTF document; save it as plain text"
		case f.doubts(typed):
			f.used, f.reason = false, unknownEncoding+", so the name cannot be read; save it as UTF-8"
		case typed != "":
			return typed
		}
	}
	if script == nil {
		return ""
	}
	comment := append(teamComment.FindStringSubmatch(script.text), "", "")[1]
	if script.doubts(comment) {
		r.note("%s: %s, so the team's name cannot be read; save it as UTF-8", script.path, unknownEncoding)
		return ""
	}
	return comment
}

// settledKey is the key that such a team has always had from a name.txt, however that reads: the nearest with any ASCII counts.
func (r *reader) settledKey(e *entry, script *file) (key string) {
	for _, f := range e.found {
		if strings.EqualFold(f.name, nameFile) && strings.HasPrefix(script.dir, f.dir) {
			key = cmp.Or(teamname.Key(firstLine(r.load(e, f).text)), key)
		}
	}
	return key
}

func firstLine(text string) string { return append(lines(text), "")[0] }

// doubts reports whether a part of a file's text may be garbled. A few letters are too few to judge by themselves.
func (f *file) doubts(part string) bool {
	return f.doubtful > 0 && strings.ContainsFunc(part, func(r rune) bool { return r >= utf8.RuneSelf })
}

func (r *reader) sideFile(e *entry, script *file, name string) (chosen *file) {
	named := func(f *file) bool { return strings.EqualFold(f.name, name) || strings.EqualFold(f.name, name+".txt") }
	for _, f := range only(e.found, named) {
		f.reason = "it is not beside the bot"
		if script == nil && chosen == nil || script != nil && strings.HasPrefix(script.dir, f.dir) {
			chosen = f
		}
	}
	if chosen == nil {
		return nil
	}
	if err := r.load(e, chosen).err; err != nil {
		chosen.reason = err.Error()
		return nil
	}
	chosen.used = true
	return chosen
}

func lines(text string) (kept []string) {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			kept = append(kept, line)
		}
	}
	return kept
}

// nameTeams gives each team a key of its own, and a name.
func (r *reader) nameTeams(entries []*entry) error {
	// Of two teams with one key, the one that has always been read keeps it.
	slices.SortStableFunc(entries, func(a, b *entry) int {
		if a.settled != b.settled {
			return map[bool]int{true: -1, false: 1}[a.settled]
		}
		return strings.Compare(a.Team.IDs[0], b.Team.IDs[0])
	})
	var unnamed []*entry
	for _, e := range entries {
		if r.nameTeam(e); e.Key == "" {
			unnamed = append(unnamed, e)
		}
	}
	if err := r.giveAliases(unnamed); err != nil {
		return err
	}
	holders := map[string]*entry{}
	for _, e := range entries {
		holders[strings.ToLower(e.Key)] = cmp.Or(holders[strings.ToLower(e.Key)], e)
	}
	for _, e := range entries {
		if wanted, first := e.Key, holders[strings.ToLower(e.Key)]; first != e {
			for number := 2; holders[strings.ToLower(e.Key)] != nil; number++ {
				suffix := strconv.Itoa(number)
				e.Key = wanted[:min(len(wanted), teamname.Longest-len(suffix))] + suffix
			}
			holders[strings.ToLower(e.Key)] = e
			r.note("%s and %s have the same name, %s, so the second is %s", first.Origin, e.Origin, first.Key, e.Key)
		}
		if e.Name == "" || strings.HasPrefix(strings.ToLower(e.Name), strings.ToLower(teamname.StaffPrefix)) {
			e.Name = e.Key
		}
		r.Teams = append(r.Teams, e.Team)
	}
	return nil
}

// nameTeam leaves the key empty if it must be an alias.
func (r *reader) nameTeam(e *entry) {
	if e.label == "" {
		return
	}
	e.Key = cmp.Or(e.Key, teamname.Key(unreadByte.ReplaceAllString(e.label, "")), alias(nil, e.label))
	if e.Name != "" {
		return
	}
	if unreadByte.MatchString(e.label) {
		r.note("%s: the name's encoding is neither UTF-8 nor a Western one, so the team is shown as %s; give it a %s in UTF-8",
			e.Origin, e.Key, nameFile)
	} else {
		e.Name = teamname.Shown(e.label)
	}
}

func (r *reader) giveAliases(entries []*entry) (err error) {
	var secret []byte
	if len(entries) > 0 && r.Secret != nil {
		if secret, err = r.Secret(); err != nil {
			return err
		}
	}
	for i, e := range entries {
		if secret == nil {
			e.Key = fmt.Sprintf("Alias%0*d", len(strconv.Itoa(len(entries))), i+1)
		} else {
			e.Key = alias(secret, strings.ToLower(slices.Min(e.Team.IDs)))
		}
	}
	if len(entries) > 0 && secret == nil {
		r.note("the aliases shown are only numbers; the first tournament or grade draws the real ones")
	}
	return nil
}

// alias has neither vowels nor digits after "Team", so that it spells nobody's name or number.
func alias(secret []byte, id string) string {
	const letters, length = "BCDFGHJKLMNPQRSTVWXZ", 6
	mac := hmac.New(sha256.New, secret)
	mac.Write([]byte(norm.NFC.String(id)))
	code := mac.Sum(nil)[:length]
	for i, b := range code {
		code[i] = letters[int(b)%len(letters)]
	}
	return "Team" + string(code)
}
