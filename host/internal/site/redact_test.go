package site

import (
	"testing"

	"github.com/pachost/pachost/host/internal/store"
)

func TestRedaction(t *testing.T) {
	people := Unpublished([]string{
		"westmax", "Zoë Quarrington", "yarboroughbernard", "oneilgarcíajosé", "ngana", "Jo Li", "1002", "17", "sone", "mw42@example.edu",
		"张三", "pac_attack", "townsendtim",
	}, "pacattack2", "")
	r := newRedactors(map[string]store.Authors{
		"pacattack2": {People: people, Files: []string{"hw3_v2.js", "attack plan.lua"}},
		"Other":      {People: []string{"vanterpooldi", "2100", "depth"}, Files: []string{"main.lua"}},
	}, []store.Standing{{Team: "pacattack2"}, {Team: "Other"}})["pacattack2"]
	for text, want := range map[string]string{
		`parse error near "Max"`:                 `parse error near "[name]"`,
		"by Max West (1002), West, Max and ZOË":  "by [name] ([name]), [name] and [name]",
		"Zoe Quarrington's QuarringtonAgent":     "[name]'s [name]Agent",
		`require("./yarborough_helper") Bernard`: `require("./[name]_helper") [name]`,
		"Jose O'Neil-Garcia; Ana Ng; li, jo":     "[name]; [name]; [name]",
		"sone and mw42@example.edu":              "[name] and [name]@example.edu",
		"in hw3_v2.js and Attack Plan.lua:3":     "in [name] and [name]:3",
		"copied from Di Vanterpool, in main.lua": "copied from [name], in main.lua",
		"作者张三":                                   "[name]",

		"max depth 3, going West West":         "max depth 3, going West West",
		`myTeam.lua:17: 'end' near "West"`:     `myTeam.lua:17: 'end' near "West"`,
		"pac_attack, attack plan, ones, 10,02": "pac_attack, attack plan, ones, 10,02",
		"for example 100 or 42 or 2100":        "for example 100 or 42 or 2100",
	} {
		if got := r.text(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}
