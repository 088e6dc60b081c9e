package class

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/charset"
	"github.com/pachost/pachost/host/training"
	"github.com/pachost/pachost/host/words"
	"github.com/pachost/pachost/scripting"
)

// An entry is a submission on its way to being a team.
type entry struct {
	Team
	*submission
	// typed is the line that names the team, as Windows-1252 reads it if it is not Unicode.
	typed string
	// fromComment is set if that line was in the script.
	fromComment bool
	// settled is set if the script was found where it has always been looked for, so that the team's key must not change.
	settled bool

	found []*file
	// obstacles are what kept part of the submission from being read.
	obstacles []string
	// budget is the reader's count of bytes at which this submission has had its share.
	budget int64
}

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

// examine finds the bot in a submission. It returns nil for one that is no team after all.
func (r *reader) examine(s *submission) *entry {
	e := &entry{Team: Team{Identity: s.Identity, Origin: s.origin, Late: s.late}, submission: s, budget: r.unpacked + mostTeamBytes}
	r.gather(e)
	script := r.chooseScript(e)
	switch command := e.command(script); {
	case command != nil && r.Programs && command.disk != "":
		e.takeProgram(command)
		script = nil
	case command != nil && script == nil && command.disk == "":
		e.Problem = "found an outside program, which cannot be run from a zip file; unpack it first"
	case command != nil && script == nil && s.label != "":
		r.skip(&node{path: s.origin}, "it is an outside program, which only tournament.programs: true admits")
		return nil
	case command != nil && script == nil:
		e.Problem = "found an outside program, which only tournament.programs: true admits"
	case script != nil && script.node == s.script && script.isTypes() && !s.alone:
		r.skipRoutine(script.node, editorTypes)
		return nil
	case script != nil:
		r.takeScript(e, script)
	case e.Problem == "":
		e.Problem = e.describeFindings()
	}
	r.takeNames(e, script)
	for _, f := range only(e.found, func(f *file) bool { return !f.used }) {
		if f.reason != "" {
			r.skip(f.node, f.reason)
		} else {
			r.skipRoutine(f.node, f.routineReason())
		}
	}
	e.found = nil // and with them the student's zip files
	return e
}

func (f *file) routineReason() string {
	switch {
	case isEditorTypes(f.name) || f.isTypes():
		return editorTypes
	case isScript(f.name):
		return "it is a script with no chooseAction"
	case kindOf(f.name).what != otherKind.what:
		return "it is " + kindOf(f.name).what + ", not a bot"
	}
	return "it is not a .lua or .js file"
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

// command is the command.txt of an outside program, unless the script that was found is surely the bot.
func (e *entry) command(script *file) *file {
	i := slices.IndexFunc(e.found, func(f *file) bool { return f.name == commandFile })
	if i < 0 || script != nil && rankOf(script.name) == teamName && len(script.dir) <= len(e.found[i].dir) {
		return nil
	}
	return e.found[i]
}

func (e *entry) takeProgram(command *file) {
	e.Bot, e.File = host.Bot{Program: filepath.Dir(command.disk)}, path.Dir(command.path)
	e.Problem, e.settled = "", e.label != ""
	for _, f := range e.found {
		f.used = f.used || strings.HasPrefix(f.dir, command.dir)
	}
}

func (r *reader) takeScript(e *entry, script *file) {
	r.load(e, script)
	script.used, e.File = true, script.path
	plain := !isText(script.name) && script.zipDepth == 0 && e.label != ""
	e.settled = plain && (script.node == e.script || strings.EqualFold(stem(script.name), teamStem))
	// Messages and replays publish the file's name, so it is kept only where it is no more private than the team's.
	e.Bot = host.Bot{File: teamStem + language(script.name), Source: script.text}
	public := e.label != "" && (script.node == e.script || rankOf(script.name) < otherName)
	if (public || e.alone) && !unreadByte.MatchString(script.name) {
		e.Bot.File = strings.ReplaceAll(withoutText(script.name), ":", "_") // so that it cannot pass for a built-in bot
	}
	switch k, disguised := disguise(script.text); {
	case script.err != nil:
		e.Problem = fmt.Sprintf("%s: %v", e.Bot.File, script.err)
	case disguised:
		e.Problem = fmt.Sprintf("%s is really %s; %s", e.Bot.File, k.what, k.advice)
	case strings.TrimSpace(script.text) == "":
		e.Problem = e.Bot.File + " is empty"
	case script.isTypes():
		e.Problem = e.Bot.File + " holds types for an editor, not a bot"
	case script.doubtful > 0:
		r.note("%s:%d: %s, so its text may be garbled where the bot prints it; save it as UTF-8", script.path, script.doubtful, unknownEncoding)
	}
	r.takeLearned(e, script)
}

const unknownEncoding = "the file's encoding is neither UTF-8 nor Windows-1252"

func (r *reader) takeLearned(e *entry, script *file) {
	for _, f := range only(e.found, func(f *file) bool { return strings.EqualFold(f.name, learnedFile) }) {
		if f.dir != script.dir || e.Bot.Learned != nil {
			f.reason = "it is not beside the bot"
			continue
		}
		data, err := r.read(f.node, training.MaxFileBytes)
		if err == nil {
			e.Bot.Learned, err = training.Read(data)
		}
		if f.used = err == nil; !f.used {
			f.reason = fmt.Sprintf("the bot plays without it, since %v", err)
		}
	}
}

// describeFindings says what there is in place of a bot, and names no file.
func (e *entry) describeFindings() string {
	var findings []string
	advice := scriptAdvice
	for _, k := range append(slices.Clone(kinds), otherKind) {
		isOfKind := func(f *file) bool {
			side := slices.Contains([]string{nameFile, partnersFile, learnedFile}, strings.ToLower(f.name))
			return !side && f.refusal == nil && !isScript(f.name) && !isEditorTypes(f.name) && kindOf(f.name).what == k.what
		}
		if slices.ContainsFunc(e.found, isOfKind) {
			if findings = append(findings, k.what); len(findings) == 1 {
				advice = k.advice
			}
		}
	}
	for _, f := range e.found {
		switch k, disguised := disguise(f.text); {
		case cmp.Or(f.refusal, f.err) != nil:
			e.obstacles = append(e.obstacles, cmp.Or(f.refusal, f.err).Error())
		case isEditorTypes(f.name) || f.isTypes():
			findings = append(findings, "types for an editor")
		case disguised:
			findings = append(findings, k.what)
		case isScript(f.name):
			findings = append(findings, "a script with no chooseAction")
		}
	}
	where := ""
	if e.earlier {
		where = " in the latest attempt"
	}
	switch {
	case e.obstacles != nil:
		return fmt.Sprintf("found no bot%s, and not all could be read: %s", where, strings.Join(distinct(e.obstacles), "; "))
	case findings == nil:
		return fmt.Sprintf("found nothing%s; %s", where, advice)
	}
	return fmt.Sprintf("found no bot%s, only %s; %s", where, strings.Join(distinct(findings), " and "), advice)
}

func distinct(items []string) (kept []string) {
	for _, item := range items {
		if !slices.Contains(kept, item) {
			kept = append(kept, item)
		}
	}
	return kept
}
