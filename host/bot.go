package host

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/scripting"
)

const builtinPrefix = "builtin:"

// A Bot fills one seat. Set one of File, Program and NewPlayer.
type Bot struct {
	// Name is shown in results; the default is the name of the file or folder.
	Name string `json:"name"`

	// File is a script's name in messages, and its extension gives the language. It is not read: Source is the text.
	// A File such as "builtin:baseline.lua" needs no Source.
	File   string `json:"file,omitempty"`
	Source string `json:"source,omitempty"`
	// Program is the folder of an outside program, with its command.txt. It runs unsandboxed, on the real clock.
	Program string `json:"program,omitempty"`
	// NewPlayer makes a bot written in Go, once for each game. It has no limits.
	NewPlayer func(Seat) Player `json:"-"`

	// Options become me.options. They must be fit for JSON.
	Options map[string]any `json:"options,omitempty"`
	// Learned becomes me.learned; see [Trainer.Learned].
	Learned json.RawMessage `json:"learned,omitempty"`
	// Agents hands some of the seat's agents to other players, such as a person at a keyboard.
	Agents map[int]Player `json:"-"`
}

// LoadBot reads a script from a file, or names a built-in one such as "builtin:baseline.lua". What is wrong with the
// script itself, its size included, shows as a load fault when it plays.
func LoadBot(path string) (Bot, error) {
	if strings.HasPrefix(path, builtinPrefix) {
		return Bot{File: path}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return Bot{}, err
	}
	defer file.Close()
	source, err := ReadText(file)
	if errors.Is(err, ErrTooLarge) {
		source, err = strings.Repeat(" ", scripting.MaxSourceBytes+1), nil
	}
	return Bot{File: filepath.Base(path), Source: source}, err
}

// Hash identifies a script's text without giving it away. It is empty for other bots.
func (b Bot) Hash() string {
	if b.File == "" {
		return ""
	}
	return checksum([]byte(b.Source))
}

func (g Game) resolveBots(given []Bot) ([]Bot, error) {
	ruleset := g.Ruleset
	if len(given) > ruleset.MaxSeats {
		return nil, refuse("bots", "%s has a limit of %d seats, but there are %d bots", ruleset.Name, ruleset.MaxSeats, len(given))
	}
	resolved, seats := slices.Clone(given), ruleset.MinSeats
	if len(given) == 0 {
		seats = max(seats, ruleset.Seats)
	}
	for len(resolved) < seats {
		baselines := g.baselines()
		if len(baselines) == 0 && len(given) == 0 {
			return nil, nil
		} else if len(baselines) == 0 {
			return nil, missingBots(ruleset, len(given))
		}
		resolved = append(resolved, baselines[len(resolved)%len(baselines)])
	}
	for i := range resolved {
		if err := resolved[i].resolve(g, fmt.Sprint("bots.", i)); err != nil {
			return nil, err
		}
		if folder := resolved[i].Program; folder != "" {
			if err := checkProgram(ruleset, folder, fmt.Sprint("bots.", i, ".program")); err != nil {
				return nil, err
			}
		}
	}
	return resolved, nil
}

func missingBots(ruleset engine.Ruleset, given int) error {
	var seats []string
	for seat := given; seat < ruleset.MinSeats; seat++ {
		if seats = append(seats, fmt.Sprint("seat ", seat)); seat < len(ruleset.SeatNames) {
			seats[len(seats)-1] = ruleset.SeatNames[seat]
		}
	}
	return refuse("bots", "%s has no built-in baseline, so name a bot for %s", ruleset.Name, strings.Join(seats, " and "))
}

func (b *Bot) resolve(game Game, setting string) error {
	kinds := 0
	for _, set := range []bool{b.File != "", b.Program != "", b.NewPlayer != nil} {
		if set {
			kinds++
		}
	}
	if kinds != 1 {
		return refuse(setting, "a bot is exactly one of a script with a file name, a program and a Go player")
	}
	if name, builtin := strings.CutPrefix(b.File, builtinPrefix); builtin {
		var found bool
		if b.Source, found = textIn(game.Bots, name); !found {
			return refuseName(setting, "built-in "+game.Ruleset.Name+" bot", name, game.BotNames())
		}
		b.File = name
	}
	b.Source = strings.ToValidUTF8(b.Source, "\ufffd")
	if _, err := json.Marshal(b.Options); err != nil {
		return refuse(setting+".options", "must be plain data: %v", err)
	}
	if len(b.Learned) > 0 && !json.Valid(b.Learned) {
		return refuse(setting+".learned", "must be JSON")
	}
	base := filepath.Base(cmp.Or(b.File, b.Program, "go"))
	b.Name = cmp.Or(b.Name, strings.TrimSuffix(base, filepath.Ext(b.File)))
	return nil
}
