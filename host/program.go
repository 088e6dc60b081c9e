package host

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host/internal/program"
	"github.com/pachost/pachost/host/internal/seat"
)

// checkProgram refuses a game that programs cannot play, and a folder that holds none. What is wrong with the commands
// themselves shows as a load fault.
func checkProgram(ruleset engine.Ruleset, folder, setting string) error {
	if ruleset.Protocol == nil {
		var open []string
		for _, other := range Rulesets() {
			if other.Protocol != nil {
				open = append(open, other.Name)
			}
		}
		return refuse(setting, "%s has no protocol for outside programs; use a script, or play %s",
			ruleset.Name, strings.Join(open, " or "))
	}
	info, err := os.Stat(folder)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return refuse(setting, "there is no folder %s", folder)
	case err == nil && !info.IsDir():
		return refuse(setting, "%s is a file; name a folder with a %s that starts the program", folder, program.CommandFile)
	}
	if _, err = readCommands(folder); errors.Is(err, fs.ErrNotExist) {
		return refuse(setting, "%s has no %s; write one whose last line starts the program", folder, program.CommandFile)
	} else if err != nil {
		return refuse(setting, "cannot read the %s of %s: %v", program.CommandFile, folder, err)
	}
	return nil
}

func readCommands(folder string) (string, error) {
	path := filepath.Join(folder, program.CommandFile)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", errors.New("it is not a plain file")
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	return ReadText(file)
}

func (l *loop) newProgram(bot Bot) (seat.Player, error) {
	commands, err := readCommands(bot.Program)
	if err != nil {
		return nil, err
	}
	return program.New(l.ctx, program.Spec{Name: bot.Name, Folder: bot.Program, Commands: commands, Protocol: l.ruleset.Protocol})
}
