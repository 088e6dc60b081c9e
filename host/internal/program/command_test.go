package program

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestSplitWords(t *testing.T) {
	const shell = "left to the shell"
	for _, c := range []struct{ text, unix, windows string }{
		{"python  -u\tbot.py", "python|-u|bot.py", ""},
		{`"my bot" --name="a b" 'c "d"' ""`, `my bot|--name=a b|c "d"|`, ""},
		{`.\bin\bot.exe O'Brien`, `.\bin\bot.exe|O'Brien`, ""},
		{`java -cp "lib/*;." Böt`, "java|-cp|lib/*;.|Böt", ""},
		{"javac *.java", shell, "javac|*.java"},
		{`./my\ bot`, shell, `./my\|bot`},
		{`run "$HOME" '$'`, shell, "run|$HOME|$"},
		{"run %TEMP%", "run|%TEMP%", shell},
		{"make && ./bot", shell, ""},
		{"./bot 2>log", shell, ""},
		{"DEPTH=3 ./bot", shell, ""},
		{"exec ./bot", shell, ""},
	} {
		if c.windows == "" {
			c.windows = c.unix
		}
		for windows, want := range map[bool]string{false: c.unix, true: c.windows} {
			words, plain, err := splitWords(c.text, windows)
			got := strings.Join(words, "|")
			if !plain {
				got = shell
			}
			if got != want || err != nil {
				t.Errorf("%s, on Windows %v: got %s and %v, want %s", c.text, windows, got, err, want)
			}
		}
	}
}

func TestCommandLines(t *testing.T) {
	got := commandLines("# build\nmake \n\n  ./bot\u00a0“a b”\n\n")
	if want := []line{{2, "make"}, {4, `./bot "a b"`}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTailKeepsTheEnd(t *testing.T) {
	var kept tail
	for _, text := range []string{strings.Repeat("a", 3*lastWordsBytes), "bc", "d"} {
		_, _ = kept.Write([]byte(text))
	}
	if want := strings.Repeat("a", lastWordsBytes-3) + "bcd"; string(kept) != want {
		t.Errorf("kept %d bytes, ending %q", len(kept), kept[len(kept)-4:])
	}
}

func TestTheStoresPythonStubIsPassedOver(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-ins are shell scripts")
	}
	apps, installation := filepath.Join(t.TempDir(), "WindowsApps"), t.TempDir()
	write := func(folder, name, status string) {
		if os.MkdirAll(folder, 0o755) != nil || os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\nexit "+status), 0o755) != nil {
			t.Fatal("cannot write", name)
		}
	}
	t.Setenv("PATH", apps+":"+installation)
	write(apps, "python3", "49")
	write(apps, "python", "49")
	if _, err := installed("python3"); err == nil || !strings.Contains(err.Error(), "Microsoft Store") {
		t.Errorf("with only stubs, the error is %v", err)
	}
	write(installation, "python", "0")
	if path, err := installed("python3"); path != filepath.Join(installation, "python") {
		t.Errorf("behind the stubs, found %q, %v", path, err)
	}
	write(apps, "python3", "0")
	if path, err := installed("python3"); path != filepath.Join(apps, "python3") {
		t.Errorf("with the Store's real one, found %q, %v", path, err)
	}
}
