package class

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/training"
)

// An entry is a submission on its way to being a team.
type entry struct {
	Team
	*submission
	// settled is set if the script was found where it has always been looked for, so that the team's key must not change.
	settled bool

	found []*file
	// obstacles are what kept part of the submission from being read.
	obstacles []string
	// budget is the reader's count of bytes at which this submission has had its share.
	budget int64
}

// examine finds the bot in a submission. It returns nil for one that is no team after all.
func (r *reader) examine(s *submission) *entry {
	e := &entry{Team: Team{Identity: s.Identity, Origin: s.origin, Late: s.late}, submission: s, budget: r.unpacked + mostTeamBytes}
	r.gather(e)
	script := r.chooseScript(e)
	switch command := e.command(script); {
	case command != nil && r.Programs && command.disk != "":
		e.takeProgram(command)
		script = command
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
	e.FileNames = e.chosenNames()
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

// chosenNames leaves out those that are published, and those that any team may have.
func (e *entry) chosenNames() (names []string) {
	const most = 100
	nodes := only(e.files, func(n *node) bool { return !n.folder })
	for _, f := range only(e.found, func(f *file) bool { return isScript(f.name) || f.dir == "" }) {
		nodes = append(nodes, f.node)
	}
	for _, n := range nodes {
		name := withoutText(n.name)
		if name != e.Bot.File && rankOf(name) == otherName && !isEditorTypes(name) && !isSideFile(name) && len(names) < most {
			names = append(names, name)
		}
	}
	return distinct(names)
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
	script.used, e.File, e.OwnFile = true, script.path, script.name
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
		r.note("%s:%d: %s, so its text may be garbled where the bot prints it; save it as UTF-8",
			script.path, script.doubtful, unknownEncoding)
	}
	r.takeLearned(e, script)
}

const unknownEncoding = "the file's encoding is neither UTF-8 nor Windows-1252"

func (r *reader) takeLearned(e *entry, script *file) {
	var beside *file
	for _, f := range only(e.found, func(f *file) bool { return strings.EqualFold(strings.TrimSuffix(f.name, ".txt"), learnedFile) }) {
		if f.reason = "it is not beside the bot"; f.dir == script.dir {
			beside = cmp.Or(beside, f)
		}
	}
	if beside == nil {
		return
	}
	data, err := r.read(beside.node, training.MaxFileBytes)
	if err == nil {
		e.Bot.Learned, err = training.Read(data)
	}
	if beside.used = err == nil; !beside.used {
		beside.reason = fmt.Sprintf("the bot plays without it, since %v", err)
	}
}

// describeFindings says what there is in place of a bot, and names no file.
func (e *entry) describeFindings() string {
	var findings []string
	advice := scriptAdvice
	for _, k := range append(slices.Clone(kinds), otherKind) {
		isOfKind := func(f *file) bool {
			return !isSideFile(f.name) && f.refusal == nil && !isScript(f.name) && !isEditorTypes(f.name) && kindOf(f.name).what == k.what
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
