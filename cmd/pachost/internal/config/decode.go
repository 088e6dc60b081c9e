package config

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/pachost/pachost/scripting"
)

// These bound what aliases can expand to.
const (
	mostValues = 1 << 20
	mostDepth  = 100
)

// A decoder fills a [Config] from one source.
type decoder struct {
	config *Config
	source string // a file, flag or variable
	inFile bool
	folder string // what paths are relative to

	values, depth int
}

// A shorthand is a type that may be written as one word, even if it is a struct.
type shorthand interface {
	setWord(d *decoder, node *yaml.Node) error
}

func isSection(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && !reflect.PointerTo(t).Implements(reflect.TypeFor[shorthand]())
}

func keyedFields(t reflect.Type) []reflect.StructField {
	return slices.DeleteFunc(reflect.VisibleFields(t), func(field reflect.StructField) bool { return field.Tag.Get("key") == "" })
}

func (d *decoder) place(node *yaml.Node) string {
	if !d.inFile {
		return d.source
	}
	return fmt.Sprint(d.source, ":", node.Line)
}

func (d *decoder) refuse(node *yaml.Node, setting, format string, args ...any) error {
	return refuseAt(d.place(node), setting, fmt.Sprintf(format, args...))
}

// enter notes where a setting is written. The caller lowers d.depth when it has read the value.
func (d *decoder) enter(node *yaml.Node, setting string) (*yaml.Node, error) {
	node = content(node)
	d.values, d.depth = d.values+1, d.depth+1
	if d.values > mostValues || d.depth > mostDepth {
		return nil, d.refuse(node, "", "the config is past the limit of %d values, nested %d deep", mostValues, mostDepth)
	}
	if setting != "" {
		d.config.places[setting] = d.place(node)
	}
	return node, nil
}

func (d *decoder) decode(node *yaml.Node, target reflect.Value, setting string, tag reflect.StructTag) error {
	node, err := d.enter(node, setting)
	if err != nil {
		return err
	}
	defer func() { d.depth-- }()
	short, hasShorthand := target.Addr().Interface().(shorthand)
	kind := target.Kind()
	switch {
	case isNull(node) && (kind == reflect.Slice || kind == reflect.Map || isSection(target.Type())):
		return nil // all that stood under the key has been commented out
	case isNull(node):
		return d.refuse(node, setting, "needs a value; leave the key out for its default")
	case kind == reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return d.decode(node, target.Elem(), setting, tag)
	case kind == reflect.Slice:
		return d.list(node, target, setting, tag)
	case hasShorthand && node.Kind == yaml.ScalarNode:
		err = short.setWord(d, node)
	case kind == reflect.Map, kind == reflect.Struct && len(keyedFields(target.Type())) > 0:
		return d.mapping(node, target, setting)
	case node.Kind != yaml.ScalarNode:
		return d.refuse(node, setting, "must be a single value, not %s", describe(node))
	default:
		err = setScalar(target, node.Value, tag)
	}
	if err != nil {
		return d.refuse(node, setting, "%v", err)
	}
	return nil
}

// list takes a lone item as a list of one.
func (d *decoder) list(node *yaml.Node, target reflect.Value, setting string, tag reflect.StructTag) error {
	items := node.Content
	switch node.Kind {
	case yaml.MappingNode:
		return d.refuse(node, setting, `must be a list; start each item on a line of its own, with "- "`)
	case yaml.ScalarNode:
		items = []*yaml.Node{node}
	}
	target.Set(reflect.MakeSlice(target.Type(), len(items), len(items)))
	for i, item := range items {
		if err := d.decode(item, target.Index(i), fmt.Sprint(setting, ".", i), tag); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) mapping(node *yaml.Node, target reflect.Value, setting string) error {
	if node.Kind != yaml.MappingNode {
		return d.refuse(node, setting, `must hold lines of the form "key: value", with a space after the colon, not %s`, describe(node))
	}
	if target.Kind() == reflect.Map {
		value, err := d.plain(node, setting)
		if err == nil {
			target.Set(reflect.ValueOf(value))
		}
		return err
	}
	pairs, err := d.pairs(node, setting)
	if err != nil {
		return err
	}
	fields := keyedFields(target.Type())
	for _, pair := range pairs {
		i := slices.IndexFunc(fields, func(field reflect.StructField) bool { return field.Tag.Get("key") == pair.key.Value })
		if i < 0 {
			return d.unknownKey(pair.key, setting, fields)
		}
		inner := strings.TrimPrefix(setting+"."+pair.key.Value, ".")
		if err := d.decode(pair.value, target.FieldByIndex(fields[i].Index), inner, fields[i].Tag); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) unknownKey(key *yaml.Node, setting string, fields []reflect.StructField) error {
	var names []string
	for _, field := range fields {
		names = append(names, field.Tag.Get("key"))
	}
	problem := fmt.Sprintf("there is no key named %.60q", key.Value)
	nearest := scripting.Suggest(key.Value, names)
	switch home := homeOf(key.Value); {
	case strings.Contains(key.Value, ":"):
		return d.refuse(key, setting, "%s; put a space after the colon", problem)
	case strings.Contains(key.Value, "."):
		section, inner, _ := strings.Cut(key.Value, ".")
		return d.refuse(key, setting, "%s; write it as %.30s: {%.30s: ...}", problem, section, inner)
	case key.Value == "builtin":
		return d.refuse(key, setting, "%s; write a built-in bot with no space, as in builtin:baseline.lua", problem)
	case key.Value == "red" || key.Value == "blue":
		return d.refuse(key, setting, "%s; list the bots under bots:, red first", problem)
	case home != "" && !strings.EqualFold(nearest, key.Value) && nearest != key.Value+"s":
		return d.refuse(key, setting, "%s here; it belongs %s", problem, home)
	case nearest != "":
		return d.refuse(key, setting, "%s; did you mean %s?", problem, nearest)
	}
	return d.refuse(key, setting, "%s; choose from %s", problem, strings.Join(names, ", "))
}

// homeOf tells where a key is valid, for one that has been indented wrongly.
func homeOf(key string) string {
	has := func(t reflect.Type) bool {
		return slices.ContainsFunc(keyedFields(t), func(field reflect.StructField) bool { return field.Tag.Get("key") == key })
	}
	root := reflect.TypeFor[Config]()
	if has(root) {
		return "at the top level, with no indentation"
	}
	for _, field := range keyedFields(root) {
		t := field.Type
		if t.Kind() == reflect.Slice {
			t = t.Elem()
		}
		if t.Kind() == reflect.Struct && has(t) {
			return "under " + field.Tag.Get("key") + ":"
		}
	}
	if isRule(key) {
		return "under rules:"
	}
	return ""
}

type pair struct{ key, value *yaml.Node }

// pairs lists a mapping's entries, with those that it takes from others by "<<".
func (d *decoder) pairs(node *yaml.Node, setting string) (pairs []pair, err error) {
	lineOf := map[string]int{}
	var merged []*yaml.Node
	for entry := range slices.Chunk(node.Content, 2) {
		key, value := content(entry[0]), entry[1]
		switch first, repeated := lineOf[key.Value]; {
		case key.Kind != yaml.ScalarNode:
			return nil, d.refuse(key, setting, "a key must be a word, not %s", describe(key))
		case repeated:
			return nil, d.refuse(key, setting, "%.60q is already set on line %d; remove one of the two", key.Value, first)
		case key.ShortTag() == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		case key.ShortTag() == "!!merge":
			merged = append(merged, value)
		default:
			lineOf[key.Value], pairs = key.Line, append(pairs, pair{key, value})
		}
	}
	for _, other := range merged {
		inherited, err := d.mergedPairs(other, setting)
		if err != nil {
			return nil, err
		}
		for _, p := range inherited {
			if _, taken := lineOf[p.key.Value]; !taken {
				lineOf[p.key.Value], pairs = p.key.Line, append(pairs, p)
			}
		}
	}
	return pairs, nil
}

func (d *decoder) mergedPairs(node *yaml.Node, setting string) ([]pair, error) {
	node, err := d.enter(node, "")
	if err != nil {
		return nil, err
	}
	defer func() { d.depth-- }()
	if node.Kind != yaml.MappingNode {
		return nil, d.refuse(node, setting, "<< takes a mapping, not %s", describe(node))
	}
	d.values += len(node.Content)
	return d.pairs(node, setting)
}

// plain reads data that is fit for JSON. Keys keep their spelling, and dates stay text. The places of a mapping's own
// keys are noted, but none deeper.
func (d *decoder) plain(node *yaml.Node, setting string) (value any, err error) {
	if node, err = d.enter(node, setting); err != nil {
		return nil, err
	}
	defer func() { d.depth-- }()
	switch node.Kind {
	case yaml.SequenceNode:
		items := make([]any, len(node.Content))
		for i, item := range node.Content {
			if items[i], err = d.plain(item, ""); err != nil {
				return nil, err
			}
		}
		return items, nil
	case yaml.MappingNode:
		pairs, err := d.pairs(node, setting)
		entries := map[string]any{}
		for i := 0; i < len(pairs) && err == nil; i++ {
			entries[pairs[i].key.Value], err = d.plain(pairs[i].value, "")
			if setting != "" {
				d.config.places[setting+"."+pairs[i].key.Value] = d.place(pairs[i].key)
			}
		}
		return entries, err
	}
	return plainScalar(node), nil
}

func describe(node *yaml.Node) string {
	switch node.Kind {
	case yaml.SequenceNode:
		return "a list"
	case yaml.MappingNode:
		return "keys and values"
	}
	return fmt.Sprintf("%.60q", node.Value)
}
