package tournament

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/teamname"
)

const (
	nameFile     = "name.txt"
	partnersFile = "partners.txt"
	commandFile  = "command.txt"
	teamStem     = "myTeam"
)

// ReadTeams reads a folder of NAME.lua, NAME.js and NAME/. Outside programs are admitted only if programs is set. The
// notes tell of what was passed over, apart from what operating systems and editors leave behind.
func ReadTeams(dir string, programs bool) (entrants []Entrant, notes []string, err error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, refuse("teams", "there is no folder %s; make it, and put a NAME.lua or NAME.js in it for each team", dir)
	} else if err != nil {
		return nil, nil, refuse("teams", "%v", err)
	}
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(dir, entry.Name())
		if stray(name) {
			continue
		}
		entrant, excuse := Entrant{Name: name, Origin: path}, ""
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			excuse = entrant.readFolder(path, programs)
		} else if isScript(name) {
			entrant.Name = strings.TrimSuffix(name, filepath.Ext(name))
			entrant.readScript(os.DirFS(dir), name)
		} else {
			excuse = "it is not a .lua or .js file"
		}
		if excuse == "" && teamname.Key(entrant.Name) == "" {
			excuse = "a team's name needs an ASCII letter or digit, so rename it"
		}
		if excuse != "" {
			notes = append(notes, fmt.Sprintf("passed over %q: %s", path, excuse))
			continue
		}
		entrants = append(entrants, entrant)
	}
	return entrants, notes, nil
}

func stray(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || strings.HasSuffix(name, "~") ||
		slices.Contains([]string{"__macosx", "__pycache__", "thumbs.db", "desktop.ini"}, strings.ToLower(name))
}

func isScript(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".lua" || extension == ".js"
}

// readFolder reads NAME/, or says why it is no entry. Links that lead out of the folder are not followed, so that an
// unpacked archive cannot enter a rival's file.
func (e *Entrant) readFolder(path string, programs bool) (excuse string) {
	root, err := os.OpenRoot(path)
	if err != nil {
		e.Problem = unreadable("the team's folder", err)
		return ""
	}
	defer root.Close()
	files := root.FS()
	entries, err := fs.ReadDir(files, ".")
	if err != nil {
		e.Problem = unreadable("the team's folder", err)
		return ""
	}
	var scripts, folders []string
	attempt, program := false, false
	for _, entry := range entries {
		name := entry.Name()
		stem, _, _ := strings.Cut(name, ".")
		switch {
		case stray(name):
		case strings.EqualFold(name, teamStem+".lua"), strings.EqualFold(name, teamStem+".js"):
			scripts = append(scripts, name)
		case entry.IsDir():
			folders = append(folders, name)
		case name == commandFile:
			program = true
		case strings.EqualFold(name, nameFile):
			e.Name, attempt = cmp.Or(teamname.Key(firstOf(readLines(files, name))), e.Name), true
		case strings.EqualFold(name, partnersFile):
			e.Partners, attempt = readLines(files, name), true
		case strings.EqualFold(stem, teamStem), isScript(name):
			attempt = true
		}
	}
	switch {
	case len(scripts) == 1:
		e.readScript(files, scripts[0])
	case len(scripts) > 1:
		e.Problem = fmt.Sprintf("the team's folder has both %s and %s; keep one", scripts[0], scripts[1])
	case program && programs:
		e.Bot = host.Bot{Program: path}
	case program:
		return "it is an outside program, which only tournament.programs: true admits"
	case len(folders) == 1: // as a zip file of a folder unpacks
		if excuse := e.readFolder(filepath.Join(path, folders[0]), programs); excuse == "" || !attempt {
			return excuse
		}
		fallthrough
	case attempt:
		e.Problem = "the team's folder has no myTeam.lua or myTeam.js"
	default:
		return "it has no myTeam.lua or myTeam.js"
	}
	return ""
}

func (e *Entrant) readScript(files fs.FS, name string) {
	source, err := readText(files, name)
	if err != nil {
		e.Problem = unreadable(name, err)
	}
	// A file cannot pass itself off as a built-in bot.
	e.Bot = host.Bot{File: strings.ReplaceAll(name, ":", "_"), Source: source}
}

// unreadable leaves the path out, since the reason is published.
func unreadable(what string, err error) string {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Sprintf("%s: %v", what, err)
}

func readText(files fs.FS, name string) (string, error) {
	// Opening a named pipe would wait for ever.
	if info, err := fs.Stat(files, name); err != nil {
		return "", err
	} else if !info.Mode().IsRegular() {
		return "", errors.New("it is not an ordinary file")
	}
	file, err := files.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	return host.ReadText(file)
}

// readLines gives the lines that are not blank, and none for a file that cannot be read.
func readLines(files fs.FS, name string) (lines []string) {
	text, _ := readText(files, name)
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

func firstOf(lines []string) string {
	if len(lines) == 0 {
		return ""
	}
	return lines[0]
}
