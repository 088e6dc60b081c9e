package cli

import (
	"encoding/json"
	"fmt"

	"github.com/pachost/pachost/cmd/pachost/internal/terminal"
	"github.com/pachost/pachost/host"
)

// reportJSON writes only whole lines to a terminal, since the progress is drawn over the last.
func (r *run) reportJSON(number int, result host.Result, replay *string) error {
	game, err := json.Marshal(struct {
		host.Result
		Replay *string `json:"replay"`
	}{result, replay})
	if number > 0 {
		r.lastLine += ","
	}
	if terminal.Is(r.out) {
		r.progress.Print(r.out, r.lastLine+"\n")
		r.lastLine = string(game)
	} else if err == nil {
		_, err = fmt.Fprintf(r.out, "%s\n%s", r.lastLine, game)
		r.lastLine = ""
	}
	return err
}

// finishJSON closes the output, and says if the run was interrupted.
func (r *run) finishJSON(interruption error) {
	rest := ""
	if interruption != nil {
		rest = `,"cut":true`
	}
	if path := saveUnfinished(interruption, string(r.settings.Replays), r.log); path != "" {
		quoted, _ := json.Marshal(path) // a string always marshals
		rest += `,"unfinished":` + string(quoted)
	}
	fmt.Fprintf(r.out, "%s]%s}\n", r.lastLine, rest)
}
