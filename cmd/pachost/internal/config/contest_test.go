package config

import (
	"testing"

	"github.com/pachost/pachost/host"
)

func TestAContestKeepsEachSeatInItsOwnProcessUnlessTold(t *testing.T) {
	for written, want := range map[string]host.Isolation{"": host.ProcessIsolation, "game": "game"} {
		c := &Config{Isolation: written, Contest: Contest{JoinCode: "open sesame"}}
		if settings, err := c.ContestSettings(); err != nil || settings.Tournament.Match.Isolation != want {
			t.Errorf("isolation %q: got %q and %v", written, settings.Tournament.Match.Isolation, err)
		}
	}
}
