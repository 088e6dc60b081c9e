package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/scripting"
)

const builtinPrefix = "builtin:"

// A Path is a file or folder, ready to open: what a config file wrote has been joined to that file's folder. The name
// of a built-in bot is kept as it is.
type Path string

func (p *Path) setWord(d *decoder, node *yaml.Node) error {
	text := node.Value
	escaped := func(r rune) bool { return unicode.IsControl(r) || r != ' ' && unicode.IsSpace(r) }
	switch {
	case node.Style == yaml.DoubleQuotedStyle && strings.ContainsFunc(text, escaped):
		return errors.New(backslashAdvice)
	case text == "":
		return errors.New("needs a path; leave the key out for its default")
	case strings.HasPrefix(text, builtinPrefix):
		*p = Path(text)
		return nil
	}
	// A config written on Windows works elsewhere too.
	text = filepath.FromSlash(strings.ReplaceAll(text, `\`, "/"))
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(text, "~"+string(filepath.Separator)) {
		text = home + text[1:]
	}
	if !filepath.IsAbs(text) {
		text = filepath.Join(d.folder, text)
	}
	*p = Path(text)
	return nil
}

func readFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", ExplainFile(path, err)
	}
	defer file.Close()
	text, err := host.ReadText(file)
	return text, ExplainFile(path, err)
}

// ExplainFile puts a failure to read a file in plain words, with the nearest name if the file is missing. It passes nil
// through.
func ExplainFile(path string, err error) error {
	if err == nil {
		return nil
	}
	if info, statErr := os.Stat(path); statErr == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder, not a file", path)
	}
	if !errors.Is(err, fs.ErrNotExist) {
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return fmt.Errorf("%s: %w", path, err)
	}
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(folder)) // a missing folder has nothing to suggest
	var names []string
	for _, entry := range entries {
		// Notepad adds .txt, and Explorer hides it.
		if strings.HasPrefix(entry.Name(), name+".") {
			return fmt.Errorf("there is no file %s; did you mean %s?", path, folder+entry.Name())
		}
		names = append(names, entry.Name())
	}
	if nearest := scripting.Suggest(name, names); nearest != "" {
		return fmt.Errorf("there is no file %s; did you mean %s?", path, folder+nearest)
	}
	return fmt.Errorf("there is no file %s", path)
}
