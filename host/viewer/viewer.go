// Package viewer shows games, in a browser or on a terminal. It knows no rules, so it serves every registered game that
// is [engine.Drawable], and lets people play those whose observations are [engine.Steerable].
//
// [WritePage] writes a replay as a page; [WriteTemporary] and [Open] put a page before the user. [Animate] draws a match
// as text, [Watch] shows one in the browser while it is played, and [Play] hands some of its agents to the keyboard.
package viewer

import (
	"io"

	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/page"
)

// WritePage writes the viewer and one game as a single HTML file, which asks for nothing else. It fails, having written
// nothing, if the replay does not verify. The page shows all that the replay's steps hold, so first clear the logs, marks
// and fault messages that its reader may not see. It is safe for concurrent use.
func WritePage(w io.Writer, replay *host.Replay) error { return page.Write(w, replay) }
