package host_test

import (
	"testing"

	"github.com/pachost/pachost/host"
)

func TestTheSameBotRerunsWithNoDifference(t *testing.T) {
	for _, ruleset := range builtinRulesets {
		bots := []host.Bot{builtin("random.lua"), builtin("random.js")}
		replay := play(t, host.Match{Ruleset: ruleset, Seed: 4, Bots: bots, Record: true}).Replay
		for seat, bot := range bots {
			if difference, err := replay.Rerun(t.Context(), seat, bot, host.RerunOptions{}); difference != nil || err != nil {
				t.Errorf("%s, seat %d: %+v, %v", ruleset, seat, difference, err)
			}
		}
		isolated := host.RerunOptions{Isolation: host.ProcessIsolation}
		if difference, err := replay.Rerun(t.Context(), 0, builtin("baseline.lua"), isolated); difference == nil ||
			difference.Step.Action == difference.Recorded.Action || difference.Step.Agent != difference.Recorded.Agent {
			t.Errorf("%s, another bot: %+v, %v", ruleset, difference, err)
		}
	}
}

func TestAMendedBotDiffersWhereItHadCrashed(t *testing.T) {
	match := brief(40, mover("lua", `assert(state:getMovesLeft() > 30) return "Stop"`))
	match.Record = true
	replay := play(t, match).Replay
	difference, err := replay.Rerun(t.Context(), 0, mover("js", `return "Stop"`), host.RerunOptions{})
	if err != nil || difference == nil || difference.Move != 10 || difference.Recorded.Fault == nil || difference.Step.Action != "Stop" {
		t.Errorf("%+v, %v", difference, err)
	}
}
