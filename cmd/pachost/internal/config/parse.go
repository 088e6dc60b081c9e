package config

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

const backslashAdvice = `inside double quotes a backslash starts an escape such as \n; ` +
	`write the path with forward slashes (bots/mine.lua), or in single quotes`

// parseFile returns a null node for a file with no settings.
func parseFile(path string) (*yaml.Node, error) {
	if extension := strings.ToLower(filepath.Ext(path)); extension == ".lua" || extension == ".js" {
		return nil, &Error{path, "this is a bot, not a config; to play it, write --red " + path}
	}
	text, err := readFile(path)
	if err != nil {
		return nil, &Error{Problem: err.Error()}
	}
	documents, err := parseDocuments(text)
	if err != nil {
		return nil, syntaxError(path, text, err)
	}
	if len(documents) > 1 {
		return nil, &Error{fmt.Sprint(path, ":", documents[1].Line), "a config is one YAML document; remove the --- here"}
	}
	return append(documents, scalar(""))[0], nil
}

// parseDocuments leaves out those that are empty.
func parseDocuments(text string) (documents []*yaml.Node, err error) {
	for parser := yaml.NewDecoder(strings.NewReader(text)); ; {
		document := &yaml.Node{}
		if err := parser.Decode(document); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, err
		}
		if !isNull(content(document)) {
			documents = append(documents, document)
		}
	}
}

var (
	yamlMessage = regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)`)
	needsQuotes = regexp.MustCompile(`^[\s-]*\w+: +(\*|[^\s"'{\[#][^#]*: )`)
)

// syntaxError puts the parser's complaint in a beginner's terms.
func syntaxError(path, text string, err error) error {
	parts := yamlMessage.FindStringSubmatch(err.Error())
	if parts == nil {
		return &Error{path, err.Error()}
	}
	lines := strings.Split(strings.TrimRight(text, "\n"), "\n")
	reported, _ := strconv.Atoi(parts[1]) // the parser leaves out the line at times
	number, problem := firstBadLine(lines, reported, parts[2]), parts[2]
	line := lines[number-1]
	advice := "check the indentation, and that each key is followed by a colon and a space"
	switch {
	case strings.Contains(problem, "escape") || strings.Contains(problem, "hexdecimal"):
		return &Error{fmt.Sprint(path, ":", number), backslashAdvice}
	case strings.Contains(line[:len(line)-len(strings.TrimLeft(line, " \t"))], "\t"):
		advice = "indent with spaces, not tabs"
	case strings.HasPrefix(line, "```"):
		advice = "leave out the ``` lines round pasted text"
	case strings.ContainsRune(line+lines[max(0, number-2)], '\u00a0'):
		advice = "this line or the last has a no-break space, as comes from a web page; type its spaces again"
	case strings.Contains(problem, "end of stream"):
		advice = "close the quotation mark"
	case strings.Contains(problem, "']'") || strings.Contains(problem, "'}'"):
		advice = "close the bracket, and put commas between its items"
	case needsQuotes.MatchString(line):
		advice = "put the value in quotes, since it starts with * or holds a colon and a space"
	case strings.Contains(problem, "anchor") || strings.Contains(problem, "alias") || strings.Contains(problem, "any token"):
		advice = "put a value that starts with *, &, @ or % in quotes"
	case strings.Contains(problem, "control characters"):
		advice = "save the file as plain text"
	}
	return &Error{fmt.Sprint(path, ":", number), fmt.Sprintf("this is not valid YAML (%s); %s", problem, advice)}
}

// firstBadLine finds the shortest start of the file that has the same problem. The parser's own line is often that of
// the enclosing block, or is missing.
func firstBadLine(lines []string, reported int, problem string) int {
	first := min(max(reported, 1), len(lines))
	ends := make([]int, len(lines)-first)
	for i := range ends {
		ends[i] = first + i
	}
	offset, _ := slices.BinarySearchFunc(ends, problem, func(end int, problem string) int {
		if _, err := parseDocuments(strings.Join(lines[:end], "\n") + "\n"); err != nil && strings.HasSuffix(err.Error(), problem) {
			return 1
		}
		return -1
	})
	return first + offset
}

// content looks through documents and aliases.
func content(node *yaml.Node) *yaml.Node {
	switch {
	case node.Kind == yaml.AliasNode:
		return node.Alias
	case node.Kind == yaml.DocumentNode && len(node.Content) > 0:
		return content(node.Content[0])
	}
	return node
}

func isNull(node *yaml.Node) bool { return node.Kind == yaml.ScalarNode && node.ShortTag() == "!!null" }
