package site

import (
	"github.com/pachost/pachost/host"
	"github.com/pachost/pachost/host/internal/store"
)

// OwnReplay is a recorded game as one of its teams may see it, without what the others' bots wrote.
func OwnReplay(db *store.Store, game store.Game, team string) (*host.Replay, error) {
	view := &gameView{Game: game, db: db, access: func(other string) bool { return other == team }}
	err := view.unpack()
	return view.replay, err
}
