package words

import (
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
