package store

import (
	"database/sql"
	"errors"
	"slices"
)

// Private holds the words of the students' names and ids, so that the site can leave them out.
type Private struct {
	Words map[string][]string `json:"words"` // by team
	// Revision goes up when a team's words change, since the files made of its games are then out of date.
	Revision int `json:"revision"`
}

// Private is empty in a store that has been given none.
func (s *Store) Private() (private Private, err error) {
	if err = s.readJSON(&private, `SELECT value FROM facts WHERE name = 'private'`); errors.Is(err, ErrNotFound) {
		err = nil
	}
	return private, err
}

// SetPrivate replaces the words. Every team must be listed, even with none.
func (s *Store) SetPrivate(words map[string][]string) error {
	last, err := s.Private()
	if err != nil {
		return err
	}
	next := Private{words, last.Revision}
	for team, before := range last.Words {
		if now, stays := words[team]; stays && !slices.Equal(now, before) {
			next.Revision = last.Revision + 1
		}
	}
	return s.db.Write(func(tx *sql.Tx) error { return setFact(tx, "private", next) })
}
