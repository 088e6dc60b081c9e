package config

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"
	"go.yaml.in/yaml/v3"

	"github.com/pachost/pachost/scripting"
)

const (
	envPrefix         = "PACHOST_"
	settingAnnotation = "pachost-setting"
)

// Bind makes a flag override a setting such as "tournament.games".
func Bind(flags *pflag.FlagSet, flag, setting string) {
	if err := flags.SetAnnotation(flag, settingAnnotation, []string{setting}); err != nil {
		panic(err) // the flag has not been declared
	}
}

// Load reads a config file, if path is not empty, and lays the environment and the bound flags over it. Flags may be
// nil. Its errors are [*Error].
func Load(path string, flags *pflag.FlagSet) (*Config, error) {
	c := &Config{File: path, places: map[string]string{}}
	if path != "" {
		root, err := parseFile(path)
		if err != nil {
			return nil, err
		}
		d := &decoder{config: c, source: path, inFile: true, folder: filepath.Dir(path)}
		if err := d.decode(root, reflect.ValueOf(c).Elem(), "", ""); err != nil {
			return nil, err
		}
	}
	return c, c.override(flags)
}

// override lets viper choose between flag and variable. The file does not pass through viper, which would change the
// case of its keys, split them at dots and forget their lines.
func (c *Config) override(flags *pflag.FlagSet) error {
	overrides := viper.New()
	overrides.SetEnvPrefix(strings.TrimSuffix(envPrefix, "_"))
	overrides.SetEnvKeyReplacer(strings.NewReplacer(".", "_"))
	overrides.AutomaticEnv()
	flagOf := map[string]string{}
	if flags != nil {
		flags.Visit(func(flag *pflag.Flag) {
			for _, setting := range flag.Annotations[settingAnnotation] {
				flagOf[setting] = "--" + flag.Name
				_ = overrides.BindPFlag(setting, flag) // it fails only for a nil flag
			}
		})
	}
	var variables []string
	for _, leaf := range c.leaves() {
		variable := envPrefix + strings.ToUpper(strings.ReplaceAll(leaf.setting, ".", "_"))
		variables = append(variables, variable)
		if !overrides.IsSet(leaf.setting) {
			continue
		}
		d := &decoder{config: c, source: variable}
		if flag, given := flagOf[leaf.setting]; given {
			d.source = flag
		}
		if err := leaf.set(d, overrides.Get(leaf.setting)); err != nil {
			return err
		}
	}
	for _, name := range pachostVariables() {
		suggestion := scripting.Suggest(strings.TrimPrefix(name, envPrefix), trimPrefixes(variables, envPrefix))
		if !slices.Contains(variables, name) && suggestion != "" {
			c.Warnings = append(c.Warnings, fmt.Sprintf("%s is no setting; did you mean %s%s?", name, envPrefix, suggestion))
		}
	}
	return nil
}

// A leaf is a setting that a flag or variable can replace as a whole.
type leaf struct {
	setting string
	set     func(d *decoder, value any) error
}

// leaves has every rule that the environment names, since only the ruleset knows which exist.
func (c *Config) leaves() []leaf {
	leaves := leavesOf(reflect.ValueOf(c).Elem(), "")
	for _, variable := range pachostVariables() {
		if rule, isRule := strings.CutPrefix(strings.ToLower(variable), "pachost_rules_"); isRule {
			leaves = append(leaves, leaf{"rules." + rule, func(d *decoder, value any) (err error) {
				if c.Rules == nil {
					c.Rules = map[string]any{}
				}
				c.Rules[rule], err = d.plain(scalar(fmt.Sprint(value)), "rules."+rule)
				return err
			}})
		}
	}
	return leaves
}

func leavesOf(section reflect.Value, prefix string) (leaves []leaf) {
	for _, field := range keyedFields(section.Type()) {
		setting, target := prefix+field.Tag.Get("key"), section.FieldByIndex(field.Index)
		if isSection(field.Type) {
			leaves = append(leaves, leavesOf(target, setting+".")...)
			continue
		}
		leaves = append(leaves, leaf{setting, func(d *decoder, value any) error {
			node, err := overrideNode(value, field.Type.Kind())
			if err != nil {
				return refuseAt(d.source, setting, err.Error())
			}
			return d.decode(node, target, setting, field.Tag)
		}})
	}
	return leaves
}

// overrideNode reads a flag's or variable's value. A list may be written with commas, and a list or map as YAML.
func overrideNode(value any, kind reflect.Kind) (*yaml.Node, error) {
	items, isList := value.([]string)
	if text := fmt.Sprint(value); !isList {
		switch {
		case kind == reflect.Map, kind == reflect.Slice && strings.HasPrefix(text, "["):
			node := &yaml.Node{}
			return node, yaml.Unmarshal([]byte(text), node)
		case kind != reflect.Slice:
			return scalar(text), nil
		}
		items = strings.Split(text, ",")
	}
	list := &yaml.Node{Kind: yaml.SequenceNode}
	for _, item := range items {
		list.Content = append(list.Content, scalar(strings.TrimSpace(item)))
	}
	return list, nil
}

func scalar(text string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: text} }

func pachostVariables() (names []string) {
	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); strings.HasPrefix(name, envPrefix) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func trimPrefixes(names []string, prefix string) []string {
	trimmed := make([]string, len(names))
	for i, name := range names {
		trimmed[i] = strings.TrimPrefix(name, prefix)
	}
	return trimmed
}
