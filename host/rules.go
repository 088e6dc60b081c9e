package host

import (
	"encoding/json"
	"errors"
	"maps"
	"reflect"
	"slices"

	"github.com/pachost/pachost/engine"
)

// resolveRules lays changes over a ruleset's defaults, and returns the result both typed and by name.
func resolveRules(ruleset engine.Ruleset, changes map[string]any) (engine.Rules, map[string]any, error) {
	var rules engine.Rules
	if ruleset.Rules != nil {
		rules = ruleset.Rules()
	}
	byName, err := rulesByName(rules)
	if err != nil {
		return nil, nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(changes)) {
		if _, known := byName[name]; !known {
			return nil, nil, refuseName("rules."+name, "rule of "+ruleset.Name, name, slices.Sorted(maps.Keys(byName)))
		}
		if err := setRule(rules, name, changes[name]); err != nil {
			return nil, nil, err
		}
	}
	if rules == nil {
		return nil, nil, nil
	}
	if err := rules.Validate(); err != nil {
		if refusal, ok := errors.AsType[*engine.RuleError](err); ok {
			return nil, nil, refuse("rules."+refusal.Rule, "%s", refusal.Problem)
		}
		return nil, nil, refuse("rules", "%v", err)
	}
	byName, err = rulesByName(rules)
	return rules, byName, err
}

func rulesByName(rules engine.Rules) (byName map[string]any, err error) {
	data, err := json.Marshal(rules)
	if err == nil {
		err = json.Unmarshal(data, &byName)
	}
	if err != nil {
		return nil, refuse("rules", "%v", err)
	}
	return byName, nil
}

func setRule(rules engine.Rules, name string, value any) error {
	if value == nil {
		return refuse("rules."+name, "needs a value; leave it out for the default")
	}
	data, err := json.Marshal(map[string]any{name: value})
	if err == nil {
		err = json.Unmarshal(data, rules)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		given, _ := json.Marshal(value) // it has just been marshalled
		return refuse("rules."+name, "must be %s, not %.60s", typeInWords(mismatch.Type), given)
	}
	if err != nil {
		return refuse("rules."+name, "%v", err)
	}
	return nil
}

func typeInWords(t reflect.Type) string {
	switch zero := reflect.Zero(t); {
	case zero.CanInt(), zero.CanUint():
		return "a whole number"
	case zero.CanFloat():
		return "a number"
	case t.Kind() == reflect.Bool:
		return "true or false"
	case t.Kind() == reflect.String:
		return "a word"
	}
	return "a " + t.Kind().String()
}
