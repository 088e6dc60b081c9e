// Package config reads the command's settings. A flag overrides a PACHOST_* variable, which overrides the file.
//
// The struct [Config] is the one list of keys: a field's `key` tag names it, and a `min` tag bounds a number. Every
// value remembers where it was written, so that whoever refuses it later can name the place.
package config

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/pachost/pachost/host"
)

// Config is every setting. A key that was left out has its zero value.
type Config struct {
	Ruleset        string         `key:"ruleset"`
	Layout         Layout         `key:"layout"`
	Bots           []Bot          `key:"bots"`
	Games          int            `key:"games" min:"1"`
	Seed           *int64         `key:"seed"`
	Rules          map[string]any `key:"rules"`
	Limits         Limits         `key:"limits"`
	Disable        []string       `key:"disable"`
	Isolation      string         `key:"isolation"`
	RequireSandbox bool           `key:"require_sandbox"`
	Jobs           int            `key:"jobs" min:"1"`
	Replays        Path           `key:"replays"`
	Tournament     Tournament     `key:"tournament"`
	Grade          Grade          `key:"grade"`
	Contest        Contest        `key:"contest"`

	// File is the config file's path as it was given, or empty.
	File string
	// Warnings are about the environment's variables that look like misspelt settings.
	Warnings []string

	places map[string]string // by setting: "config.yaml:3", "--games" or "PACHOST_GAMES"
}

// Limits is the `limits:` section.
type Limits struct {
	Init                  time.Duration `key:"init"`
	Warn                  time.Duration `key:"warn"`
	Move                  time.Duration `key:"move"`
	Warnings              int           `key:"warnings" min:"1"`
	InstructionsPerSecond int64         `key:"instructions_per_second" min:"1"`
	Memory                Size          `key:"memory"`
}

// A Size is a number of bytes, written like 256MiB.
type Size int64

// An Error refuses a setting, and says where it was written.
type Error struct {
	Place   string // may be empty
	Problem string
}

func (e *Error) Error() string {
	if e.Place == "" {
		return e.Problem
	}
	return e.Place + ": " + e.Problem
}

// Refuse makes an [*Error] about a setting such as "tournament.games" or "bots.1".
func (c *Config) Refuse(setting, format string, args ...any) error {
	return refuseAt(c.placeOf(setting), setting, fmt.Sprintf(format, args...))
}

// Locate turns a [*host.SettingError] into an [*Error], and leaves other errors as they are.
func (c *Config) Locate(err error) error {
	if refusal, ok := errors.AsType[*host.SettingError](err); ok {
		return c.Refuse(refusal.Setting, "%s", refusal.Problem)
	}
	return err
}

// placeOf falls back to the nearest enclosing setting that was written.
func (c *Config) placeOf(setting string) string {
	for {
		if place, written := c.places[setting]; written {
			return place
		}
		dot := strings.LastIndexByte(setting, '.')
		if dot < 0 || slices.Contains([]string{"tournament", "grade", "contest"}, setting[:dot]) { // whose other lines are no clue
			return c.File
		}
		setting = setting[:dot]
	}
}

// refuseAt leaves out list indices, since the place tells which item is meant.
func refuseAt(place, setting, problem string) error {
	if strings.HasPrefix(place, "--") {
		return &Error{place, problem}
	}
	var names []string
	for name := range strings.SplitSeq(setting, ".") {
		if strings.Trim(name, "0123456789") != "" && place != "" {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return &Error{place, problem}
	}
	return &Error{place, strings.Join(names, ".") + ": " + problem}
}

// Overridden reports whether a flag or a variable gave a setting.
func (c *Config) Overridden(setting string) bool {
	place := c.places[setting]
	return strings.HasPrefix(place, "--") || strings.HasPrefix(place, envPrefix)
}

// FirstSeed is the seed setting. If that was left out, one is drawn, and is the setting from then on.
func (c *Config) FirstSeed() int64 {
	if c.Seed == nil {
		c.Seed = new(rand.Int64N(1_000_000_000))
	}
	return *c.Seed
}
