package course

import (
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/charset"
	"github.com/pachost/pachost/host/internal/teamname"
	"github.com/pachost/pachost/host/training"
	"github.com/pachost/pachost/scripting"
)

const longestFileName = 100

// ownName is an uploaded file's name, fit for messages. Without a colon, it cannot be taken for a built-in bot's.
func ownName(sent string) string {
	name := []rune(strings.ReplaceAll(teamname.OneLine(sent[strings.LastIndexAny(sent, `/\`)+1:]), ":", "_"))
	return string(name[max(0, len(name)-longestFileName):])
}

// publicName is what a script is called in the nights, since faults are public and students put their own names on files.
func publicName(file string) string { return "myTeam" + strings.ToLower(path.Ext(file)) }

// ReadScript reads the upload's bot from a file of the given name.
func (u *Upload) ReadScript(name string, file io.Reader) error {
	name = ownName(name)
	if public := publicName(name); public != "myTeam.lua" && public != "myTeam.js" {
		return refuse(Invalid, "A team is one script, whose name ends in .lua or .js, which %s does not.", name)
	}
	data, err := io.ReadAll(io.LimitReader(file, scripting.MaxSourceBytes+1))
	if err != nil {
		return err
	} else if len(data) > scripting.MaxSourceBytes {
		return refuse(Invalid, "%s: %v.", name, host.ErrTooLarge)
	}
	source, doubtful := charset.Decode(data)
	if u.Bot.File, u.Bot.Source = name, source; doubtful > 0 {
		u.notes = append(u.notes, fmt.Sprintf("%s:%d: the text is neither UTF-8 nor in a Western encoding, so its letters "+
			"outside ASCII may be garbled; save the file as UTF-8", name, doubtful))
	}
	return nil
}

// ReadLearned reads the bot's me.learned from a file of the given name.
func (u *Upload) ReadLearned(name string, file io.Reader) error {
	data, err := io.ReadAll(io.LimitReader(file, training.MaxFileBytes+1))
	if err != nil {
		return err
	}
	if u.Bot.Learned, err = training.Read(data); err != nil {
		return refuse(Invalid, "%s: %v.", ownName(name), err)
	}
	return nil
}
