package store

import (
	"database/sql"
	"errors"
	"slices"
)

// Private holds what the site must leave out of the bots' messages and logs.
type Private struct {
	Teams map[string]Authors `json:"teams"`
	// Revision goes up when there is more or less to leave out, since the files made of the games are then out of date.
	Revision int `json:"revision"`
}

// Authors is what would tell who wrote a bot.
type Authors struct {
	// People has the students' names and ids, and Files the names that they gave their files.
	People []string `json:"people,omitempty"`
	Files  []string `json:"files,omitempty"`
}

// Private is empty in a store that has been given none.
func (s *Store) Private() (private Private, err error) {
	if err = s.readJSON(&private, `SELECT value FROM facts WHERE name = 'private'`); errors.Is(err, ErrNotFound) {
		err = nil
	}
	return private, err
}

// SetPrivate replaces the teams' authors. Every team must be listed, even with none.
func (s *Store) SetPrivate(teams map[string]Authors) error {
	last, err := s.Private()
	if err != nil {
		return err
	}
	next := Private{teams, last.Revision}
	for team, now := range teams {
		if before, stays := last.Teams[team]; !slices.Equal(now.People, before.People) || stays && !slices.Equal(now.Files, before.Files) {
			next.Revision = last.Revision + 1
		}
	}
	return s.db.Write(func(tx *sql.Tx) error { return setFact(tx, "private", next) })
}
