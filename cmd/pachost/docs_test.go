package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var codeBlock = regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")

// TestTutorial follows the tutorial in an empty folder: each bot is saved, and each command is run.
func TestTutorial(t *testing.T) {
	page, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, language := range []string{"lua", "js"} {
		t.Run(language, func(t *testing.T) {
			folder, transcript := t.TempDir(), ""
			for _, block := range codeBlock.FindAllStringSubmatch(string(page), -1) {
				switch block[1] {
				case language:
					if err := os.WriteFile(filepath.Join(folder, "mybot."+language), []byte(block[2]), 0o644); err != nil {
						t.Fatal(err)
					}
				case "sh":
					transcript += followCommands(t, folder, language, block[2])
				}
			}
			if strings.Contains(transcript, "fault (") || !strings.Contains(transcript, "is better than builtin:baseline.lua") {
				t.Errorf("the tutorial's bot should beat the baseline with no fault:\n%s", transcript)
			}
		})
	}
}

func followCommands(t *testing.T, folder, language, lines string) (transcript string) {
	for line := range strings.Lines(lines) {
		otherLanguage := strings.Contains(line, " init") && strings.Contains(line, "--language js") != (language == "js")
		if otherLanguage || strings.Contains(line, "--watch") {
			continue
		}
		words := strings.Fields(strings.ReplaceAll(line, "mybot.lua", "mybot."+language))
		command := exec.CommandContext(t.Context(), words[0], words[1:]...)
		command.Dir, command.Env = folder, append(os.Environ(), "PACHOST_SEED=1")
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s%v\n%s", line, err, output)
		}
		transcript += string(output)
	}
	return transcript
}

var pageLink = regexp.MustCompile(`\]\(([^)#:]+)(#[^)]*)?\)`)

func TestLinksInTheDocs(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	references, _ := filepath.Glob("../../docs/api/*.md")
	for _, page := range append(append(pages, references...), "../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, link := range pageLink.FindAllStringSubmatch(codeBlock.ReplaceAllString(string(text), ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s links to %s, which is not there", page, link[1])
			}
		}
	}
}
