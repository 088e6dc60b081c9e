package config

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/pachost/pachost/host"
)

// A Layout is a built-in maze's name, RANDOM, RANDOM13 or a .lay file.
type Layout struct {
	Name string // as it was written
	File Path   // empty unless it is a file
}

func (l *Layout) setWord(d *decoder, node *yaml.Node) error {
	*l = Layout{Name: node.Value}
	if err := l.File.setWord(d, node); err != nil {
		return err
	}
	builtin, exists := slices.Contains(LayoutNames(), l.Name), isFile(string(l.File))
	if builtin || !strings.ContainsAny(l.Name, `./\`) && (!exists || strings.HasPrefix(l.Name, "RANDOM")) {
		l.File = ""
	}
	if !builtin && !exists && !strings.HasPrefix(l.Name, "RANDOM") {
		l.lookAround(d)
	}
	return nil
}

// lookAround finds a maze where Berkeley's capture.py would: officeCapture is officeCapture.lay, here or under layouts.
func (l *Layout) lookAround(d *decoder) {
	file := strings.TrimSuffix(l.Name, ".lay") + ".lay"
	for _, folder := range []string{d.folder, filepath.Dir(d.config.File)} {
		for _, path := range []string{filepath.Join(folder, file), filepath.Join(folder, "layouts", file)} {
			if isFile(path) {
				l.File = Path(path)
				return
			}
		}
	}
	if file == "defaultCapture.lay" {
		*l = Layout{Name: "default"}
		d.config.Warnings = append(d.config.Warnings, "defaultCapture is played on pachost's own default maze. "+
			"For Berkeley's, put defaultCapture.lay beside the config or under layouts/")
	}
}

// LayoutNames lists the mazes of all games.
func LayoutNames() (names []string) {
	for _, ruleset := range host.Rulesets() {
		game, _ := host.FindGame(ruleset.Name) // it has just been listed
		names = append(names, game.LayoutNames()...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// ParseLayout reads a layout's name from the command line.
func ParseLayout(name string) (layout Layout, err error) {
	if err := layout.setWord(&decoder{config: &Config{}}, scalar(name)); err != nil {
		return layout, &Error{Problem: "the layout " + err.Error()}
	}
	return layout, nil
}

// WithLayout reads and checks the layout that is written at a setting, and sets it in a match.
func (c *Config) WithLayout(match host.Match, layout Layout, setting string) (_ host.Match, err error) {
	match.Layout, match.LayoutText = layout.Name, ""
	if layout.File != "" {
		if match.LayoutText, err = readFile(string(layout.File)); err != nil {
			return match, c.Refuse(setting, "%v", err)
		}
		if match.LayoutText == "" {
			return match, c.Refuse(setting, "%s:1:1: the file is empty", layout.Name)
		}
	}
	_, err = match.Resolve()
	if refusal, ok := errors.AsType[*host.SettingError](err); ok && refusal.Setting == "layout" {
		if layout.File == "" && strings.HasSuffix(layout.Name, "Capture") {
			refusal.Problem += fmt.Sprintf(". Berkeley's mazes are not built in: put %s.lay beside the config or under layouts/", layout.Name)
		}
		return match, c.Refuse(setting, "%s", refusal.Problem)
	}
	return match, c.Locate(err)
}
