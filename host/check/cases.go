package check

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
)

// A Case is a drawn position, with what a bot should do there.
type Case struct {
	Name     string
	Position engine.Position
	// The answer must be one of Expect, unless that is empty, and none of Never.
	Expect, Never []engine.Action

	file  string
	lines map[string]int // by key; "" has the case's first line
}

// A CaseError refuses a file of cases.
type CaseError struct {
	File    string
	Line    int // 0 if it is about the whole file
	Problem string
}

func (e *CaseError) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Problem
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Problem)
}

func (c Case) refuse(key, format string, args ...any) error {
	return &CaseError{c.file, max(c.lines[""], c.lines[key]), fmt.Sprintf(format, args...)}
}

// A CaseResult is what a bot did in one case.
type CaseResult struct {
	Name string `json:"name"`
	OK   bool   `json:"ok"`
	// Action is empty if there was a Fault.
	Action engine.Action `json:"action"`
	Fault  *host.Fault   `json:"fault"`
	// Problem says in a sentence why the case failed.
	Problem string `json:"problem,omitempty"`
	Board   string `json:"board"`
	Log     string `json:"log"`
}

// RunCases gives a bot each case afresh, with the ruleset, rules, limits and seed of base. A case that the game refuses
// gives a [*CaseError].
func RunCases(ctx context.Context, base host.Match, bot host.Bot, cases []Case) ([]CaseResult, error) {
	results := make([]CaseResult, len(cases))
	for i, c := range cases {
		steps, err := host.AskPosition(ctx, base, bot, c.Position)
		if refusal, ok := errors.AsType[*engine.LayoutError](err); ok {
			return nil, &CaseError{c.file, c.lines["board"] + refusal.Line, refusal.Problem}
		} else if refusal, ok := errors.AsType[*engine.RuleError](err); ok {
			return nil, c.refuse(refusal.Rule, "%v", refusal)
		} else if err != nil {
			return nil, err
		}
		if err := c.spellActions(base); err != nil {
			return nil, err
		}
		results[i] = c.judge(steps)
	}
	return results, nil
}

// spellActions forgives case, and refuses a word that is no action, with which a case could never fail or never pass.
func (c *Case) spellActions(base host.Match) error {
	resolved, _ := host.Match{Ruleset: base.Ruleset}.Resolve() // the bot has just been asked
	ruleset, _ := host.FindRuleset(resolved.Ruleset)
	known := texts(ruleset.Positions.Actions)
	for i, actions := range []*[]engine.Action{&c.Expect, &c.Never} {
		*actions = slices.Clone(*actions)
		for j, action := range *actions {
			found := slices.IndexFunc(known, func(name string) bool { return strings.EqualFold(name, string(action)) })
			if found < 0 {
				return c.refuse([]string{"expect", "never"}[i], "%.40q is no action%s", action, choices(string(action), known))
			}
			(*actions)[j] = ruleset.Positions.Actions[found]
		}
	}
	return nil
}

func choices(typed string, known []string) string {
	if nearest := scripting.Suggest(typed, known); nearest != "" {
		return "; did you mean " + nearest + "?"
	}
	return "; choose from " + strings.Join(known, ", ")
}

func texts(actions []engine.Action) (names []string) {
	for _, action := range actions {
		names = append(names, string(action))
	}
	return names
}

func (c Case) judge(steps []host.Step) CaseResult {
	last := steps[len(steps)-1]
	result := CaseResult{Name: c.Name, Action: last.Action, Fault: last.Fault, Board: c.Position.Board}
	for _, step := range steps {
		result.Log += step.Log
	}
	switch {
	case last.Fault != nil:
		result.Problem = fmt.Sprintf("The bot had a fault (%s): %s", last.Fault.Kind, last.Fault.Message)
	case len(c.Expect) > 0 && !slices.Contains(c.Expect, last.Action):
		result.Problem = fmt.Sprintf("Agent %d answered %s, but should answer %s.", last.Agent, last.Action, strings.Join(texts(c.Expect), " or "))
	case slices.Contains(c.Never, last.Action):
		result.Problem = fmt.Sprintf("Agent %d answered %s, which it never should.", last.Agent, last.Action)
	}
	result.OK = result.Problem == ""
	return result
}
