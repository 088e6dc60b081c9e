package site

import "testing"

func TestRedaction(t *testing.T) {
	r := redactor(PrivateWords([]string{"Max West", "Zoë Quarrington", "yarboroughbernard", "771002", "mw42@example.edu", "张三", "pac_attack"}, "pacattack2", ""))
	for text, want := range map[string]string{
		`parse error near "Max"`:                 `parse error near "[name]"`,
		"by West, Max (771002) and ZOË\n":        "by [name], [name] ([name]) and ZOË\n",
		"Zoë Quarrington's QuarringtonAgent":     "[name] [name]'s [name]",
		`require("./yarborough_helper") Bernard`: `require("./[name]_helper") [name]`,
		"作者张三":                                   "[name]",
		"max depth 3, going West West":           "max depth 3, going West West",
		"for example, pac_attack at 771 or 42":   "for example, pac_attack at 771 or 42",
	} {
		if got := r.text(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}
