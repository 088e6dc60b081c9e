package check

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/pachost/pachost/engine"
	"github.com/pachost/pachost/host"
)

var caseKeys = []string{
	"name", "agent", "board", "expect", "never",
	"carrying", "scared", "score", "moves_left", "starts", "returned", "directions", "positions",
}

// ReadCases reads a YAML file of cases, or every such file under a folder. Its errors are [*CaseError].
func ReadCases(path string) (cases []Case, err error) {
	// The separator makes the walk follow a link to a folder.
	root := path
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		root += string(filepath.Separator)
	}
	err = filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		switch extension := strings.ToLower(filepath.Ext(name)); {
		case errors.Is(err, fs.ErrNotExist):
			return &CaseError{File: name, Problem: "there is no such file or folder"}
		case err != nil:
			return &CaseError{File: name, Problem: err.Error()}
		case name != root && entry.IsDir() && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case entry.IsDir(), name != root && (strings.HasPrefix(entry.Name(), ".") || extension != ".yaml" && extension != ".yml"):
			return nil
		}
		more, err := readCaseFile(name)
		cases = append(cases, more...)
		return err
	})
	if err == nil && len(cases) == 0 {
		err = &CaseError{File: path, Problem: `there are no cases here; "pachost docs positions" shows how to write one in a .yaml file`}
	}
	return cases, err
}

func readCaseFile(path string) (cases []Case, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, &CaseError{File: path, Problem: err.Error()}
	}
	defer file.Close()
	text, err := host.ReadText(file)
	if err != nil {
		return nil, &CaseError{File: path, Problem: err.Error()}
	}
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return cases, nil
		} else if err != nil {
			return nil, syntaxError(path, text, err)
		}
		for _, node := range itemsOf(document.Content[0]) {
			c, err := readCase(path, node)
			if err != nil {
				return nil, err
			}
			cases = append(cases, c)
		}
	}
}

func syntaxError(path, text string, err error) error {
	refusal := &CaseError{File: path, Line: 1, Problem: strings.TrimPrefix(err.Error(), "yaml: ")}
	if _, err := fmt.Sscanf(refusal.Problem, "line %d:", &refusal.Line); err == nil {
		_, refusal.Problem, _ = strings.Cut(refusal.Problem, ": ")
	}
	switch lines := strings.Split(text, "\n"); {
	case strings.HasPrefix(lines[max(0, min(refusal.Line, len(lines))-1)], "```"):
		refusal.Problem += "; leave out the ``` lines round pasted text"
	case strings.ContainsRune(text, '\u00a0'):
		refusal.Line = 1 + strings.Count(text[:strings.IndexRune(text, '\u00a0')], "\n")
		refusal.Problem += "; this line has a no-break space, as comes from a web page, so type its spaces again"
	default:
		refusal.Problem += "; indent with spaces, and write a board as board: | with its rows indented below"
	}
	return refusal
}

func unalias(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

// itemsOf takes a single value as a list of one.
func itemsOf(node *yaml.Node) []*yaml.Node {
	if node = unalias(node); node.Kind == yaml.SequenceNode {
		return node.Content
	} else if node.Tag == "!!null" {
		return nil
	}
	return []*yaml.Node{node}
}

func readCase(path string, node *yaml.Node) (Case, error) {
	c := Case{Name: fmt.Sprintf("%s:%d", filepath.Base(path), node.Line), file: path, lines: map[string]int{"": node.Line}}
	if node = unalias(node); node.Kind != yaml.MappingNode {
		return c, c.refuse("", "a case is a list item with the keys name, agent, board, and expect or never")
	}
	values := map[string]*yaml.Node{}
	for pair := range slices.Chunk(node.Content, 2) {
		key := pair[0].Value
		if c.lines[key] = pair[0].Line; !slices.Contains(caseKeys, key) {
			return c, c.refuse(key, "a case has no key %.40q%s", key, choices(key, caseKeys))
		} else if values[key] != nil {
			return c, c.refuse(key, "%s is given twice; begin each case with a dash", key)
		}
		values[key] = unalias(pair[1])
	}
	if values["board"] == nil || values["expect"] == nil && values["never"] == nil {
		return c, c.refuse("", "a case needs a board, and expect: [ACTION] or never: [ACTION]")
	}
	for _, key := range caseKeys { // the agent comes before what may be about it
		if values[key] == nil {
			continue
		}
		if wanted := c.set(key, values[key]); wanted != "" {
			return c, c.refuse(key, "%s must be %s", key, wanted)
		}
	}
	return c, nil
}

// set returns what the value should have been, or "".
func (c *Case) set(key string, node *yaml.Node) (wanted string) {
	p, ok := &c.Position, false
	switch key {
	case "name":
		wanted, ok = "text", node.Decode(&c.Name) == nil
	case "board":
		wanted, ok = "a maze, written as board: | with its rows indented below", node.Decode(&p.Board) == nil && strings.Contains(p.Board, "\n")
	case "agent", "score", "moves_left":
		target := map[string]*int{"agent": &p.Agent, "score": &p.Score, "moves_left": &p.MovesLeft}[key]
		*target, ok = readNumber(node)
		if wanted = "a whole number"; key == "moves_left" {
			wanted, ok = "a whole number above 0", ok && *target > 0
		}
	case "expect", "never":
		target := map[string]*[]engine.Action{"expect": &c.Expect, "never": &c.Never}[key]
		wanted, ok = "a list of actions, such as [West, North]", key == "never" || len(itemsOf(node)) > 0
		for _, item := range itemsOf(node) {
			action, isAction := readAction(unalias(item))
			*target, ok = append(*target, action), ok && isAction
		}
	case "carrying", "returned", "scared":
		wanted = "a number for this agent, or numbers by agent such as {1: 20, 3: 20}"
		*map[string]*map[int]int{"carrying": &p.Carrying, "returned": &p.Returned, "scared": &p.Scared}[key], ok = byAgent(node, p.Agent, readNumber)
	case "starts", "positions":
		wanted = "a cell [x, y] for this agent, or cells by agent such as {0: [1, 1], 2: [1, 2]}"
		*map[string]*map[int]engine.Pos{"starts": &p.Starts, "positions": &p.Positions}[key], ok = byAgent(node, p.Agent, readCell)
	case "directions":
		wanted = "a direction for this agent, or directions by agent such as {0: East}"
		p.Directions, ok = byAgent(node, p.Agent, readAction)
	}
	if ok {
		return ""
	}
	return wanted
}

// byAgent reads one value, which is the given agent's; or a list with one for each agent; or a map by agent.
func byAgent[T any](node *yaml.Node, agent int, read func(*yaml.Node) (T, bool)) (values map[int]T, ok bool) {
	if value, ok := read(node); ok {
		return map[int]T{agent: value}, true
	}
	values, ok = map[int]T{}, node.Kind != yaml.ScalarNode
	for i := 0; ok && i < len(node.Content); i++ {
		if agent = i; node.Kind == yaml.MappingNode {
			agent, ok = readNumber(node.Content[i])
			i++
		}
		if item := unalias(node.Content[i]); ok && item.Tag != "!!null" {
			values[agent], ok = read(item)
		}
	}
	return values, ok
}

func readNumber(node *yaml.Node) (int, bool) {
	n, err := strconv.Atoi(node.Value)
	return n, err == nil && node.Kind == yaml.ScalarNode
}

func readAction(node *yaml.Node) (engine.Action, bool) {
	return engine.Action(node.Value), node.Kind == yaml.ScalarNode
}

func readCell(node *yaml.Node) (engine.Pos, bool) {
	var pair []int
	if node.Kind == yaml.SequenceNode && node.Decode(&pair) == nil && len(pair) == 2 {
		return engine.Pos{X: pair[0], Y: pair[1]}, true
	}
	var named struct{ X, Y *int }
	if node.Kind == yaml.MappingNode && node.Decode(&named) == nil && named.X != nil && named.Y != nil {
		return engine.Pos{X: *named.X, Y: *named.Y}, true
	}
	return engine.Pos{}, false
}

// YAML writes the case as an item of a file that [ReadCases] reads.
func (c Case) YAML() string {
	var text strings.Builder
	p := c.Position
	fmt.Fprintf(&text, "- name: %s\n  agent: %d\n  board: |\n", strconv.Quote(c.Name), p.Agent)
	for row := range strings.Lines(p.Board) {
		text.WriteString("    " + strings.TrimSuffix(row, "\n") + "\n")
	}
	cell := func(p engine.Pos) string { return fmt.Sprintf("[%d, %d]", p.X, p.Y) }
	text.WriteString(flowMap("positions", p.Positions, cell) + flowMap("starts", p.Starts, cell) +
		flowMap("directions", p.Directions, func(a engine.Action) string { return string(a) }) +
		flowMap("carrying", p.Carrying, strconv.Itoa) + flowMap("returned", p.Returned, strconv.Itoa) + flowMap("scared", p.Scared, strconv.Itoa))
	fmt.Fprintf(&text, "  score: %d\n", p.Score)
	if p.MovesLeft > 0 {
		fmt.Fprintf(&text, "  moves_left: %d\n", p.MovesLeft)
	}
	if len(c.Expect) > 0 {
		fmt.Fprintf(&text, "  expect: [%s]\n", strings.Join(texts(c.Expect), ", "))
	}
	if len(c.Never) > 0 || len(c.Expect) == 0 {
		fmt.Fprintf(&text, "  never: [%s]\n", strings.Join(texts(c.Never), ", "))
	}
	return text.String()
}

// flowMap writes a key's line, leaving out zero values, and the line if all are.
func flowMap[T comparable](key string, values map[int]T, spell func(T) string) string {
	var zero T
	var entries []string
	for _, agent := range slices.Sorted(maps.Keys(values)) {
		if values[agent] != zero {
			entries = append(entries, fmt.Sprint(agent, ": ", spell(values[agent])))
		}
	}
	if entries == nil {
		return ""
	}
	return fmt.Sprintf("  %s: {%s}\n", key, strings.Join(entries, ", "))
}
