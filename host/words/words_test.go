package words

import (
	"os/exec"
	"runtime"
	"testing"
)

func TestUsersTextStaysText(t *testing.T) {
	const hostile = "a\x1b[2J\r\u009b\u202e\x07é\tb\nc"
	if got, want := Text(hostile), `a\x1b[2J\r\u009b\u202e\aé`+"\tb\nc"; got != want {
		t.Errorf("Text gave %q, want %q", got, want)
	}
	if got, want := Line("a\tb\nc"), `a\tb\nc`; got != want {
		t.Errorf("Line gave %q, want %q", got, want)
	}
}

func TestShare(t *testing.T) {
	for share, want := range map[float64]string{1: "100%", 0.07: "7%", 0.29: "29%", 0.005: "0.5%", 0.00001: "0.001%", 0.3333333: "33.33333%"} {
		if got := Share(share); got != want {
			t.Errorf("%v is %s, want %s", share, got, want)
		}
	}
}

func TestArgumentSurvivesAShell(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || runtime.GOOS == "windows" {
		t.Skip("there is no sh")
	}
	for _, text := range []string{"builtin:baseline.lua", "my bot (2).js", "it's $HOME *.lua", "", "小精灵.lua"} {
		if got, err := exec.CommandContext(t.Context(), "sh", "-c", "printf %s. "+Argument(text)).Output(); string(got) != text+"." {
			t.Errorf("%q came through as %q (%v)", text, got, err)
		}
	}
}
