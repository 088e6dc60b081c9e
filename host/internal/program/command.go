package program

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/pachost/pachost/host/internal/group"
)

// CommandFile names the file that says how to build and start a program.
const CommandFile = "command.txt"

const onWindows = runtime.GOOS == "windows"

// A line is one command of the file.
type line struct {
	number int
	text   string
}

// plainQuotes undoes what a word processor or a web page does to a command.
var plainQuotes = strings.NewReplacer("“", `"`, "”", `"`, "\u00a0", " ")

// commandLines leaves out empty lines and comments.
func commandLines(text string) (lines []line) {
	for i, text := range strings.Split(plainQuotes.Replace(text), "\n") {
		if text = strings.TrimSpace(text); text != "" && text[0] != '#' {
			lines = append(lines, line{i + 1, text})
		}
	}
	return lines
}

// splitWords splits a command at white space outside quotes. A backslash is an ordinary character, as it is in a Windows
// path, and so is an apostrophe with no partner. plain is false if the command uses a shell's own syntax.
func splitWords(text string, windows bool) (words []string, plain bool, err error) {
	special, specialInQuotes := "|&;<>()$`*?[~#", "$`"
	if windows {
		special, specialInQuotes = "|&<>%", "%"
	}
	if !windows && (strings.Contains(text, `\ `) || strings.Contains(text, `\"`) || strings.Contains(text, `\'`)) {
		return nil, false, nil
	}
	for plain = true; text != ""; text = strings.TrimLeft(text, " \t") {
		var word strings.Builder
		for text != "" && text[0] != ' ' && text[0] != '\t' {
			first := text[:1]
			if first == `"` || first == "'" {
				if quoted, rest, closed := strings.Cut(text[1:], first); closed {
					plain = plain && (first == "'" || !strings.ContainsAny(quoted, specialInQuotes))
					word.WriteString(quoted)
					text = rest
					continue
				} else if first == `"` {
					return nil, false, errors.New(`a " is never closed`)
				}
			}
			plain = plain && !strings.Contains(special, first)
			word.WriteString(first)
			text = text[1:]
		}
		words = append(words, word.String())
	}
	return words, plain && !strings.Contains(words[0], "=") && !slices.Contains(shellWords, words[0]), nil
}

// shellWords begin commands that only a shell knows.
var shellWords = []string{"cd", "exec", "export", "ulimit", "echo", "set", "call", "copy", "del"}

// newCommand works out what a line runs in a folder, whose path is absolute. It sets no files.
func newCommand(folder, text string) (c group.Command, err error) {
	c.Dir, c.Env = folder, environment(folder)
	words, plain, err := splitWords(text, onWindows)
	switch {
	case err != nil:
	case plain:
		c.Path, c.Args, err = locate(folder, words)
	case onWindows:
		c.Line = `cmd /d /s /c "` + text + `"`
		c.Path, err = exec.LookPath("cmd")
	default:
		c.Path, c.Args = "/bin/sh", []string{"sh", "-c", text}
	}
	return c, err
}

// environment is the host's, less its own settings, which may be secret. Python is spared the commonest mistake, an
// answer that waits in a buffer.
func environment(folder string) []string {
	inherited := (&exec.Cmd{Dir: folder}).Environ()
	return append(slices.DeleteFunc(inherited, func(setting string) bool {
		return strings.HasPrefix(strings.ToUpper(setting), "PACHOST_")
	}), "PYTHONUNBUFFERED=1")
}

// locate looks for the first word in the folder, and then among the installed programs.
func locate(folder string, words []string) (path string, args []string, err error) {
	name := filepath.FromSlash(strings.ReplaceAll(words[0], `\`, "/"))
	if path = name; !filepath.IsAbs(name) {
		path = filepath.Join(folder, name)
	}
	if interpreter := interpreterOf(path); len(interpreter) > 0 {
		args = slices.Concat(interpreter, []string{path}, words[1:])
		path, err = installed(args[0])
		return path, slices.Concat([]string{path}, args[1:]), err
	}
	if found, err := exec.LookPath(path); err == nil {
		return found, slices.Concat([]string{found}, words[1:]), nil
	}
	info, statErr := os.Stat(path)
	isFile := statErr == nil && info.Mode().IsRegular()
	if filepath.Base(name) == name && !strings.HasPrefix(words[0], ".") {
		if found, err := installed(name); err == nil || !isFile {
			return found, slices.Concat([]string{found}, words[1:]), err
		}
	}
	if isFile {
		return "", nil, fmt.Errorf("%s is not executable; name its interpreter before it, or use chmod +x", words[0])
	}
	return "", nil, fmt.Errorf("there is no file %s; if it must be built, put that command on an earlier line", words[0])
}

// otherNames are tried for an interpreter that is not installed under the name that was written.
var otherNames = map[string][]string{
	"python": {"python2", "python3", "py"}, "python2": {"python2.7", "python"}, "python3": {"python", "py"},
	"py": {"python3", "python"}, "node": {"nodejs"}, "nodejs": {"node"},
}

// installed also takes a path from another machine, such as /usr/local/bin/python.
func installed(name string) (string, error) {
	base := filepath.Base(name)
	advice := ""
	for _, candidate := range slices.Concat([]string{name, base}, otherNames[strings.TrimSuffix(base, ".exe")]) {
		places := []string{candidate} // and then each folder of the PATH, since a stub may come before the real program
		for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
			if filepath.IsAbs(folder) && candidate == filepath.Base(candidate) {
				places = append(places, filepath.Join(folder, candidate))
			}
		}
		for _, place := range places {
			if path, err := exec.LookPath(place); err != nil {
				continue
			} else if !isStoreStub(path) {
				return path, nil
			}
			advice = "; the one in WindowsApps only opens the Microsoft Store, so install Python"
		}
	}
	return "", fmt.Errorf("%s is not installed, or is not on the PATH%s", base, advice)
}

// isStoreStub finds the python that Windows puts on the PATH before any is installed. The Store's real one has the same path.
func isStoreStub(path string) bool {
	folder, name := filepath.Split(strings.ToLower(path))
	if filepath.Base(folder) != "windowsapps" || !strings.HasPrefix(name, "python") {
		return false
	}
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	return exec.CommandContext(ctx, path, "--version").Run() != nil // with an argument, the stub only fails
}

var interpreters = map[string][]string{".py": {"python3"}, ".js": {"node"}, ".sh": {"sh"}, ".jar": {"java", "-jar"}}

// interpreterOf reads a script's #! line, or else goes by its extension. Left to the system, a script would fail on
// Windows, with CRLF, and after a zip file had lost its permissions.
func interpreterOf(path string) []string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	first, _ := bufio.NewReader(file).ReadSlice('\n') // a short or long first line is read as far as it goes
	rest, isScript := strings.CutPrefix(strings.TrimPrefix(string(first), "\ufeff"), "#!")
	if !isScript {
		return interpreters[strings.ToLower(filepath.Ext(path))]
	}
	words := strings.Fields(rest)
	if len(words) > 1 && filepath.Base(words[0]) == "env" && !strings.ContainsAny(words[1], "-=") {
		return words[1:]
	}
	return words
}
