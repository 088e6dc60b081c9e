// Package class finds the teams in a course platform's download, or in a folder or zip file made by hand. It writes
// nothing: zip files are read in memory.
package class

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/teamname"
)

// A Class is what was found.
type Class struct {
	Platform Platform
	// Teams are sorted by key.
	Teams   []Team
	Skipped []Skipped
	// Notes are for the instructor, and may name students.
	Notes []string
}

// A Team is one student's or one group's entry. Only Key, Name, Bot and Problem may be published.
type Team struct {
	// Key has only ASCII letters and digits, and is unique whatever its case. Name is as it was typed.
	Key, Name string
	Bot       host.Bot
	// Problem, if set, says why the team has no bot.
	Problem string
	Identity
	// File is the path of the bot in the download, and Origin that of the submission.
	File, Origin string
	// OwnFile is what the students called the bot's file. FileNames has that, and what they called their other scripts and uploads.
	OwnFile   string
	FileNames []string
	Late      bool
}

// An Identity is all that may tell which rows of a mark sheet are a team's.
type Identity struct {
	// IDs are the platform's. In a class made by hand, the one id is the name of the team's file or folder.
	IDs []string
	// Members are the students, or the group, as the platform names them.
	Members []Member
	// Partners are the lines of partners.txt, which the students wrote.
	Partners []string
}

// A Member is a student, or a group that the platform treats as one.
type Member struct {
	Name string
	// IDs are the likeliest first.
	IDs []string
}

// Skipped is a file or folder that was passed over.
type Skipped struct {
	Path   string `json:"path"`
	Reason string `json:"reason"`
	// Routine is set for what is to be expected beside a bot, such as editor types.
	Routine bool `json:"-"`
}

// Options say how a class is read.
type Options struct {
	// Programs admits outside programs.
	Programs bool
	// Secret gives the key of the aliases, and is called only if one is needed. Where it is nil or gives nil, the aliases are
	// mere numbers.
	Secret func() ([]byte, error)
}

// A reader holds what is known of a class while it is read.
type reader struct {
	Options
	Class
	unpacked int64 // bytes read
	opened   []*os.File
}

// A submission is what one student or group handed in.
type submission struct {
	Identity
	origin string
	// files are named as the student named them. One that has no name is the student's whole folder.
	files []*node
	late  bool
	// label is the name that the instructor gave to the file or folder. It is empty in a platform's download.
	label string
	// script is set if the submission is one file that is the bot whatever it holds.
	script *node
	// earlier is set if an earlier attempt was passed over.
	earlier bool
	// alone is set if it is not part of a class, so that nothing of it is published.
	alone bool
}

// Read reads a folder or a zip file. One student's mistake is that team's problem; an error is about the whole.
func Read(path string, options Options) (Class, error) {
	r := &reader{Options: options}
	defer r.close()
	top, err := r.openDownload(path)
	if err != nil {
		return Class{}, err
	}
	submissions, err := r.divide(top)
	if err != nil {
		return Class{}, fmt.Errorf("%s: %w", path, err)
	}
	if len(submissions) > MostTeams {
		return Class{}, fmt.Errorf("%s has %d teams, and the limit is %d", path, len(submissions), MostTeams)
	}
	var entries []*entry
	for _, s := range submissions {
		if e := r.examine(s); e != nil {
			entries = append(entries, e)
		}
		if r.unpacked > mostClassBytes {
			return Class{}, fmt.Errorf("%s: %w", path, errClassTooLarge)
		}
	}
	if err := r.nameTeams(entries); err != nil {
		return Class{}, err
	}
	return r.finish(), nil
}

// ReadOne reads a single submission as [Read] would: a script, with what lies beside it, or a folder or a zip file.
func ReadOne(path string, options Options) (Class, error) {
	r := &reader{Options: options, Class: Class{Platform: ByHand}}
	if _, err := os.Stat(path); err != nil {
		return Class{}, err
	}
	given := diskNode(path, filepath.Base(path), filepath.Base(path))
	s := &submission{origin: given.path, files: []*node{given}, alone: true}
	if given.folder {
		s.files = []*node{given.named("")}
	} else if isScript(given.name) {
		s.script = given
		for _, name := range []string{nameFile, learnedFile} {
			if beside := diskNode(filepath.Join(filepath.Dir(path), name), name, name); beside.refusal == nil {
				s.files = append(s.files, beside)
			}
		}
	}
	e := r.examine(s)
	e.Key = cmp.Or(e.Key, teamname.Key(stem(given.name)), "Team")
	e.Name = cmp.Or(e.Name, e.Key)
	r.Teams = []Team{e.Team}
	return r.finish(), nil
}

func (r *reader) openDownload(path string) (*node, error) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		if isZip(path) {
			return nil, fmt.Errorf("there is no file %s", path)
		}
		return nil, fmt.Errorf("there is no folder %s; make it, and put a NAME.lua or NAME.js in it for each team", path)
	} else if err != nil {
		return nil, err
	}
	whole, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	top := diskNode(path, filepath.Base(whole), "")
	if !top.folder {
		if top, err = r.openZip(top, downloadLimits); errors.Is(err, errNotZip) && !isZip(path) {
			return nil, fmt.Errorf("%s is neither a folder nor a zip file", path)
		}
	}
	if err == nil {
		_, err = top.list()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return top, nil
}

func (r *reader) close() {
	for _, file := range r.opened {
		file.Close()
	}
}

func (r *reader) finish() Class {
	slices.SortFunc(r.Teams, func(a, b Team) int { return strings.Compare(strings.ToLower(a.Key), strings.ToLower(b.Key)) })
	slices.SortStableFunc(r.Skipped, func(a, b Skipped) int { return strings.Compare(a.Path, b.Path) })
	return r.Class
}

func (r *reader) skip(n *node, reason string) {
	r.Skipped = append(r.Skipped, Skipped{n.path, reason, false})
}

func (r *reader) skipRoutine(n *node, reason string) {
	r.Skipped = append(r.Skipped, Skipped{n.path, reason, true})
}

func (r *reader) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// Identical lists the keys of each set of teams whose scripts are the same, but for encoding, line ends and the comment that
// names the team.
func (c Class) Identical() (sets [][]string) {
	place := map[string]int{}
	for _, team := range c.Teams {
		if team.Problem != "" || team.Bot.File == "" {
			continue
		}
		source := strings.TrimSpace(teamComment.ReplaceAllString(team.Bot.Source, ""))
		if _, seen := place[source]; !seen {
			place[source], sets = len(sets), append(sets, nil)
		}
		sets[place[source]] = append(sets[place[source]], team.Key)
	}
	return slices.DeleteFunc(sets, func(set []string) bool { return len(set) == 1 })
}
