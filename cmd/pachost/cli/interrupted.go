package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/pachost/pachost/host/series"
	"github.com/pachost/pachost/host/words"
)

// saveUnfinished writes the replay of the game that err interrupted, if there is one, and says so. It goes into the folder,
// or else the current one, or if that fails among the temporary files. The path is empty if nothing was written.
func saveUnfinished(err error, folder string, w io.Writer) (path string) {
	interrupted, ok := errors.AsType[*series.InterruptedError](err)
	if !ok {
		return ""
	}
	if path, err = series.SaveReplay(cmp.Or(folder, "."), interrupted.Replay); err != nil {
		path, err = series.SaveReplay(os.TempDir(), interrupted.Replay)
	}
	if err != nil {
		fmt.Fprintln(w, "pachost:", words.Line(err.Error()))
		return ""
	}
	result := interrupted.Replay.Result
	fmt.Fprintf(w, "The game with seed %d was cut short after %s. Watch it with: pachost replay %s\n",
		result.Seed, words.Count(result.Moves, "move"), words.Line(words.Argument(path)))
	return path
}
