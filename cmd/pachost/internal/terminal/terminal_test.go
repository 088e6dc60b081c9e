package terminal

import (
	"strings"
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

func TestTableLinesUp(t *testing.T) {
	table, got := NewTable("name", ">score"), &strings.Builder{}
	table.Add("小精灵", 5)
	table.Add("a\n", Number(1200))
	table.Print(got)
	if want := "  name    score\n  小精灵      5\n  a\\n     1,200\n"; got.String() != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
