package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var noticeName = regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying|copyright|notice|patents)([-_.].*)?$`)

// A module is code of others that is linked in.
type module struct {
	root    string
	folders map[string]bool // of its linked packages, and those above them, since any may have a licence of its own
}

// linkedModules finds, by name and version, what a command links in the given environment. Go itself is one.
func linkedModules(command string, env []string) (map[string]module, error) {
	const format = `{{if .Standard}}Go|{{.Root}}|{{.Dir}}{{else if not .Module.Main}}` +
		`{{.Module.Path}} {{.Module.Version}}|{{.Module.Dir}}|{{.Dir}}{{end}}`
	list := exec.Command("go", "list", "-deps", "-f", format, command)
	list.Env, list.Stderr = env, os.Stderr
	output, err := list.Output()
	modules := map[string]module{}
	for line := range strings.Lines(string(output)) {
		fields := strings.Split(strings.TrimSpace(line), "|")
		if len(fields) != 3 {
			return nil, fmt.Errorf("go list printed %q", line)
		}
		name, root := fields[0], fields[1]
		if _, known := modules[name]; !known {
			modules[name] = module{root, map[string]bool{}}
		}
		for folder := fields[2]; len(folder) >= len(root); folder = filepath.Dir(folder) {
			modules[name].folders[folder] = true
		}
	}
	return modules, err
}

// notices joins a module's licence files, each under a heading. It fails if there is none.
func (m module) notices(name string) ([]byte, error) {
	var text bytes.Buffer
	for _, folder := range slices.Sorted(maps.Keys(m.folders)) {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if entry.IsDir() || !noticeName.MatchString(entry.Name()) || filepath.Ext(entry.Name()) == ".go" {
				continue
			}
			path := filepath.Join(folder, entry.Name())
			notice, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&text, "\n======== %s: %s\n\n%s\n", name, filepath.ToSlash(path[len(m.root)+1:]), bytes.TrimRight(notice, "\r\n"))
		}
	}
	if text.Len() == 0 {
		return nil, fmt.Errorf("%s has no licence file in %s, so it cannot be shipped", name, m.root)
	}
	return text.Bytes(), nil
}

func writeNotices(folder, command string, env []string) error {
	modules, err := linkedModules(command, env)
	if err != nil {
		return err
	}
	text := []byte("pachost's own licence is in LICENSE. The command also contains the following software.\n")
	for _, name := range slices.Sorted(maps.Keys(modules)) {
		notices, err := modules[name].notices(name)
		if err != nil {
			return err
		}
		text = append(text, notices...)
	}
	return os.WriteFile(filepath.Join(folder, "NOTICES.txt"), text, 0o644)
}
