// Package starter makes a student's first folder: a config, a bot, and the files that give an editor completion.
package starter

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/stdlib"
)

//go:embed bots
var bots embed.FS

// A File is one file of the folder.
type File struct{ Name, Purpose, Text string }

// Files makes the folder's files for a game, with the bot in the language whose extension is given: "lua" or "js".
func Files(ruleset engine.Ruleset, language string) ([]File, error) {
	bot, err := bots.ReadFile("bots/" + strings.TrimSuffix(ruleset.Name, "-classic") + "." + language)
	if err != nil {
		return nil, fmt.Errorf("there is no starter bot for %s in %s", ruleset.Name, language)
	}
	library := stdlib.For(ruleset.Name).Library()
	files := []File{
		{"config.yaml", "the game, and who plays it", configText(ruleset, language)},
		{"mybot." + language, "your bot", string(bot)},
		{"pachost.d.lua", "the bot API, for completion in Lua", luaTypes(library)},
		{"pachost.d.ts", "the bot API, for completion in JavaScript", typeScript(library)},
	}
	if language == "js" {
		return append(files, File{"jsconfig.json", "settings for your editor and tsc", jsConfig}), nil
	}
	return append(files,
		File{".luarc.json", "settings for your editor", luaConfig},
		File{".luacheckrc", "settings for luacheck", luacheckConfig(library)},
	), nil
}

// Write writes a file into a folder, unless something of that name is there.
func (f File) Write(folder string) (written bool, err error) {
	path := filepath.Join(folder, f.Name)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if errors.Is(err, fs.ErrExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	_, err = file.WriteString(f.Text)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(path) // a part of a file would be kept by the next try
	}
	return err == nil, err
}

func configText(ruleset engine.Ruleset, language string) string {
	var text strings.Builder
	line := func(setting, comment string) { fmt.Fprintf(&text, "%-32s# %s\n", setting, comment) }
	text.WriteString("# Play this with: pachost run config.yaml\n# Every key is optional, and paths are relative to this file.\n\n")
	line("ruleset: "+ruleset.Name, ruleset.Summary)
	if ruleset.CheckLayout != nil {
		line("layout: default", `one that "pachost layout" lists, a .lay file, RANDOM or RANDOM13`)
	}
	text.WriteString("\n")
	line("bots:", "in seat order")
	text.WriteString("  - script: mybot." + language + "\n")
	line("    options: {}", "whatever you put here is me.options")
	for range ruleset.Seats - 1 {
		text.WriteString("  - builtin:baseline." + language + "\n")
	}
	text.WriteString("\n")
	line("games: 1", "play more to see how your bot does on the whole")
	line("# seed: 7", "the same seed gives the same game")
	line("# replays: replays", "a folder in which to keep each game's replay")
	return text.String()
}
