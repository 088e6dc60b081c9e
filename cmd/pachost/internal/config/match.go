package config

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"

	"github.com/pachost/pachost/host"
)

// Base is the match that the settings describe, less its bots and layout, and checked. Its seed is 0.
func (c *Config) Base() (host.Match, error) { return c.base(host.GameIsolation) }

func (c *Config) base(usual host.Isolation) (host.Match, error) {
	match := host.Match{
		Ruleset: cmp.Or(c.Ruleset, host.DefaultRuleset), Rules: c.Rules, Disable: c.Disable,
		Isolation: cmp.Or(host.Isolation(c.Isolation), usual),
		Limits: host.Limits{
			Init: c.Limits.Init, Warn: c.Limits.Warn, Move: c.Limits.Move, Warnings: c.Limits.Warnings,
			InstructionsPerSecond: c.Limits.InstructionsPerSecond, Memory: int64(c.Limits.Memory),
		},
	}
	_, err := match.Resolve()
	return match, c.Locate(err)
}

// Match is the first game that the settings describe, with its files read and all of it checked. Its layout is not
// resolved, so that with another seed RANDOM gives another maze.
func (c *Config) Match() (host.Match, error) {
	match, err := c.Base()
	if err != nil {
		return match, err
	}
	match.Seed = c.FirstSeed()
	if match, err = c.WithLayout(match, c.Layout, "layout"); err != nil {
		return match, err
	}
	for i, entry := range c.Bots {
		if _, written := c.places[fmt.Sprint("bots.", i)]; !written && entry.Script == "" && entry.Program == "" {
			return match, c.Refuse("bots", "%s has no built-in baseline, so name a bot for the first seat too, with --red", match.Ruleset)
		}
		bot, err := c.LoadBot(entry, fmt.Sprint("bots.", i))
		if err != nil {
			return match, err
		}
		match.Bots = append(match.Bots, bot)
	}
	resolved, err := match.Resolve()
	match.Bots = resolved.Bots
	return match, c.Locate(err)
}

// MakeReplaysFolder makes the folder of the replays setting, if there is one, so that a bad one is known before any game.
func (c *Config) MakeReplaysFolder() error {
	if c.Replays == "" {
		return nil
	}
	if err := os.MkdirAll(string(c.Replays), 0o777); err != nil {
		return c.Refuse("replays", "%v", err)
	}
	return nil
}

// isRule reports whether any game has a rule of this name.
func isRule(name string) bool {
	for _, ruleset := range host.Rulesets() {
		var byName map[string]any
		if ruleset.Rules != nil {
			data, _ := json.Marshal(ruleset.Rules())
			_ = json.Unmarshal(data, &byName) // the host refuses rules that are not JSON
		}
		if _, found := byName[name]; found {
			return true
		}
	}
	return false
}
