// Package starter makes a student's first folder: a config, a bot, and the files that give an editor completion.
package starter

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pachost/pachost/host"
)

// A File is one file of the folder. Its name has slashes.
type File struct{ Name, Purpose, Text string }

// Files makes the folder's files for a game, with the bot in the language whose extension is given: "lua" or "js".
func Files(game host.Game, language string) ([]File, error) {
	others, err := otherFiles(game.Starters)
	if err != nil {
		return nil, err
	}
	library := game.API.Library()
	files := append([]File{
		{"config.yaml", "the game, and who plays it", configText(game, language)},
		{"mybot." + language, "your bot", firstBot(game, language)},
	}, others...)
	files = append(files,
		File{"pachost.d.lua", "the bot API, for completion in Lua", luaTypes(library)},
		File{"pachost.d.ts", "the bot API, for completion in JavaScript", typeScript(library)},
	)
	if language == "js" {
		return append(files, File{"jsconfig.json", "settings for your editor and tsc", jsConfig}), nil
	}
	return append(files,
		File{".luarc.json", "settings for your editor", luaConfig},
		File{".luacheckrc", "settings for luacheck", luacheckConfig(library)},
	), nil
}

var emptyBots = map[string]string{
	"lua": "-- Called for each of your moves: return an action. pachost.d.lua lists what you can call.\n" +
		"function chooseAction(me, state)\n  print(inspect(state))\nend\n",
	"js": "// Called for each of your moves: return an action. pachost.d.ts lists what you can call.\n" +
		"function chooseAction(me, state) {\n  console.log(state);\n}\n",
}

// firstBot is the game's starter, or else its baseline, or else a bot that only shows what it is given.
func firstBot(game host.Game, language string) string {
	for i, files := range []fs.FS{game.Starters, game.Bots} {
		if files == nil {
			continue
		}
		if source, err := fs.ReadFile(files, []string{"mybot.", "baseline."}[i]+language); err == nil {
			return string(source)
		}
	}
	return emptyBots[language]
}

// otherFiles are the starters that are not bots.
func otherFiles(starters fs.FS) (files []File, err error) {
	if starters == nil {
		return nil, nil
	}
	err = fs.WalkDir(starters, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || name == "mybot.lua" || name == "mybot.js" {
			return err
		}
		text, err := fs.ReadFile(starters, name)
		purpose := "comes with the game"
		if strings.HasPrefix(name, "tests/") {
			purpose = "drawn positions, for pachost test"
		}
		files = append(files, File{name, purpose, string(text)})
		return err
	})
	return files, err
}

// Write writes a file into a folder, unless something of that name is there.
func (f File) Write(folder string) (written bool, err error) {
	path := filepath.Join(folder, f.Name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return false, err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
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

func configText(game host.Game, language string) string {
	ruleset := game.Ruleset
	var text strings.Builder
	line := func(setting, comment string) {
		text.WriteString(strings.TrimRight(fmt.Sprintf("%-31s # %s", setting, comment), "# ") + "\n")
	}
	text.WriteString("# Play this with: pachost run config.yaml\n# Every key is optional, and paths are relative to this file.\n\n")
	line("ruleset: "+ruleset.Name, ruleset.Summary)
	if ruleset.CheckLayout != nil {
		line("layout: default", `one that "pachost layout" lists, a .lay file, RANDOM or RANDOM13`)
	}
	text.WriteString("\n")
	line("bots:", "in seat order")
	text.WriteString("  - script: mybot." + language + "\n")
	line("    options: {}", "whatever you put here is me.options")
	for _, other := range game.Seated(0, host.Bot{File: "mybot." + language})[1:] {
		if slices.Contains(game.BotNames(), "baseline."+language) {
			other.File = "builtin:baseline." + language
		}
		text.WriteString("  - " + other.File + "\n")
	}
	text.WriteString("\n")
	line("games: 1", "play more to see how your bot does on the whole")
	line("# seed: 7", "the same seed gives the same game")
	line("# replays: replays", "a folder in which to keep each game's replay")
	return text.String()
}
