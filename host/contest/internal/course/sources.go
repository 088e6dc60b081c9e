package course

import (
	"archive/zip"
	"errors"
	"io"
	"path"
	"strings"
	"time"

	"github.com/pachost/pachost/host"
)

// Sources writes a zip file of the class's entries, which a tournament reads as its teams. A team without an entry has a folder
// all the same, so that it gets a mark. The staff and teams that have withdrawn are left out.
func (c *Contest) Sources(w io.Writer) error {
	c.noteDownload("the teams' source")
	teams, err := c.teams(`WHERE name IS NOT NULL AND NOT staff ORDER BY name`)
	if err != nil {
		return err
	}
	archive := zip.NewWriter(w)
	for _, team := range teams {
		bot, err := first(list(c, func(b *host.Bot) []any { return []any{&b.File, &b.Source, (*[]byte)(&b.Learned)} },
			`SELECT file, source, learned FROM teams t `+c.joinEntries()+`JOIN sources s ON s.version = v.id WHERE t.id = ?`, team.ID))
		if err != nil && !errors.Is(err, ErrNotFound) {
			return err
		}
		for _, file := range [][2]string{
			{"name.txt", team.Name.String() + "\n"}, {"partners.txt", strings.Join(append(team.Partners, ""), "\n")},
			{bot.File, bot.Source}, {"learned.json", string(bot.Learned)},
		} {
			if err := addText(archive, path.Join(team.Name.Key, file[0]), file[1], c.Now().In(c.Zone)); err != nil {
				return err
			}
		}
	}
	return archive.Close()
}

// addText leaves out a file that would be empty.
func addText(archive *zip.Writer, name, text string, modified time.Time) error {
	if text == "" {
		return nil
	}
	file, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: modified})
	if err == nil {
		_, err = io.WriteString(file, text)
	}
	return err
}
