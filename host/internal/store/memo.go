package store

import "database/sql"

// Remember keeps a value under a name, as JSON, in place of any that was there.
func (s *Store) Remember(name string, value any) error {
	return s.db.Write(func(tx *sql.Tx) error { return setFact(tx, "memo/"+name, value) })
}

// Recall reads what [Store.Remember] kept, or gives [ErrNotFound].
func (s *Store) Recall(name string, value any) error {
	return s.readJSON(value, `SELECT value FROM facts WHERE name = ?`, "memo/"+name)
}
