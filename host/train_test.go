package host_test

import (
	"strings"
	"testing"

	"github.com/pachost/pachost/host"
)

func learned(t *testing.T, bot host.Bot) (host.Bot, error) {
	trainer, err := host.NewTrainer(t.Context(), brief(4, bot), 0)
	if err != nil {
		t.Fatal(err)
	}
	defer trainer.Close()
	if _, err := trainer.Play(1); err != nil {
		t.Fatal(err)
	}
	bot.Learned, err = trainer.Learned()
	return bot, err
}

func TestLearnedKeysComeBackAsTheyWere(t *testing.T) {
	for want, bot := range map[string]host.Bot{
		"1 2 3 4 5 6 7 8\n": lua(`local keys = { 0, -2.5, 1e21, pos(1, 2), true, "0", "[0]", '["[0]"]' }
			function chooseAction(me) if me.learned and me.index == 0 then
				local got = {} for i, key in ipairs(keys) do got[i] = me.learned[key] end print(table.concat(got, " ")) end return "Stop" end
			function saveLearned() local t = {} for i, key in ipairs(keys) do t[key] = i end return t end`),
		"2\t3\t0\n": lua(`function chooseAction(me) local c = Counter(me.learned) if me.index == 0 then print(c[7], c[pos(1, 2)], c["7"]) end return "Stop" end
			function saveLearned() local c = Counter() c[7], c[pos(1, 2)] = 2, 3 return c end`),
		"2 3 4 [ 2, 3, 4 ] true false\n": js(`function chooseAction(me) { const c = Counter(me.learned);
				if (me.index === 0) console.log(c[7], c[pos(1, 2)], c["[7]"], Object.values(c).sort(), 7 in c, 8 in c); return "Stop"; }
			function saveLearned() { const c = Counter(); c[7] = 2; c[pos(1, 2)] = 3; c["[7]"] = 4; return c; }`),
	} {
		bot, err := learned(t, bot)
		if red := play(t, brief(4, bot)).Seats[0]; err != nil || red.Log != want {
			t.Errorf("from %s it printed %q, want %q: %v, %+v", bot.Learned, red.Log, want, err, red.Fault)
		}
	}
	_, err := learned(t, lua(`function chooseAction() return "Stop" end function saveLearned() return { [{}] = 1 } end`))
	if err == nil || !strings.Contains(err.Error(), "cannot be saved") {
		t.Errorf("a table as a key gave %v", err)
	}
}
