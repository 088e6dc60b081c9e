package tournament

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/tournament/internal/class"
)

// A Class is what a download or a folder of teams holds. It names students, so it is not to be published.
type Class struct {
	// Platform is "canvas", "moodle", "blackboard", "gradescope", "github", "brightspace" or, if made by hand, "none".
	Platform string
	// Teams has every student or group, if need be with a Problem. Their keys all differ.
	Teams   []Entrant
	Skipped []Skipped
	// Identical has the keys of each set of teams that have the same script.
	Identical [][]string
	// Notes tell of clashing names, and of text that could not be read.
	Notes []string
}

// Skipped is a file or folder that is part of no team: its Path, the Reason, and whether that is Routine, as for editor types.
type Skipped = class.Skipped

// ReadOptions say how a class is read.
type ReadOptions struct {
	// Dir is the folder of the results. The first class that needs aliases leaves their secret there, so that they stay the
	// same. With no secret, they are mere numbers.
	Dir string
	// DryRun leaves no secret.
	DryRun bool
	// Programs admits outside programs.
	Programs bool
	// One reads a single submission, as a class of one: a script, a folder or a zip file. Its errors are those of package os.
	One bool
}

// ReadTeams reads a folder or a zip file, from a course platform or made by hand; see "pachost docs class". What is wrong with the
// whole of it is a [*host.SettingError].
func ReadTeams(path string, options ReadOptions) (Class, error) {
	if options.One {
		found, err := class.ReadOne(path, class.Options{Programs: options.Programs})
		return classOf(found), err
	}
	found, err := class.Read(path, class.Options{Programs: options.Programs, Secret: options.aliasSecret})
	if err != nil {
		return Class{}, refuse("teams", "%v", err)
	}
	return classOf(found), nil
}

func classOf(found class.Class) Class {
	c := Class{Platform: string(found.Platform), Skipped: found.Skipped, Identical: found.Identical(), Notes: found.Notes}
	for _, team := range found.Teams {
		entrant := Entrant{
			Name: team.Key, Bot: team.Bot, Problem: team.Problem, IDs: team.IDs, Partners: team.Partners,
			Origin: team.Origin, File: team.File, Late: team.Late, platform: found.Platform, members: team.Members,
			ownFile: team.OwnFile, fileNames: team.FileNames,
		}
		if team.Name != team.Key {
			entrant.DisplayName = team.Name
		}
		c.Teams = append(c.Teams, entrant)
	}
	return c
}

// secretFormat starts the file of the aliases' secret, and ends in its version.
const secretFormat = "pachost-alias-key 1 "

func (o ReadOptions) aliasSecret() ([]byte, error) {
	if o.Dir == "" {
		return nil, nil
	}
	path := filepath.Join(o.Dir, class.SecretFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		if o.DryRun {
			return nil, nil
		}
		data = []byte(secretFormat + rand.Text() + "\n")
		err = host.WriteFile(path, data, 0o600)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot keep the secret of the teams' aliases: %w", err)
	}
	secret, known := strings.CutPrefix(strings.TrimSpace(string(data)), secretFormat)
	if !known {
		return nil, fmt.Errorf("%s is damaged, or from a newer pachost; restore it, or delete it to give the teams new aliases", path)
	}
	return []byte(secret), nil
}
