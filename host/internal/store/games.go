package store

import (
	"database/sql"
	"encoding/json"
	"errors"
	"iter"

	"github.com/pachost/pachost/host/internal/fixture"
)

// A Seed is the secret that a run's games and mazes are drawn from.
type Seed struct {
	Key []byte `json:"key"`
	// Given is the config's seed when Key was set, if it had one.
	Given *int64 `json:"given"`
}

// Seed is the run's seed, or [ErrNotFound] before the first run.
func (s *Store) Seed() (seed Seed, err error) {
	err = s.readJSON(&seed, `SELECT value FROM facts WHERE name = 'seed'`)
	return seed, err
}

// Begin keeps what a run's games will refer to.
func (s *Store) Begin(seed Seed, texts fixture.Texts) error {
	return s.db.Write(func(tx *sql.Tx) error {
		for hash, text := range texts {
			if _, err := tx.Exec(`INSERT OR IGNORE INTO texts VALUES (?, ?)`, hash, text); err != nil {
				return err
			}
		}
		return setFact(tx, "seed", seed)
	})
}

func setFact(tx *sql.Tx, name string, value any) error {
	data, err := json.Marshal(value)
	if err == nil {
		_, err = tx.Exec(`INSERT OR REPLACE INTO facts VALUES (?, ?)`, name, data)
	}
	return err
}

func (s *Store) readJSON(value any, query string, args ...any) error {
	var data []byte
	if err := s.db.QueryRow(query, args...).Scan(&data); err != nil {
		return s.db.Explain(err)
	}
	return json.Unmarshal(data, value)
}

// Text is a script or a maze, by its hash.
func (s *Store) Text(hash string) (text string, err error) {
	err = s.db.QueryRow(`SELECT text FROM texts WHERE hash = ?`, hash).Scan(&text)
	return text, s.db.Explain(err)
}

// Has reports whether a game has been recorded.
func (s *Store) Has(id string) (has bool, err error) {
	err = s.db.QueryRow(`SELECT EXISTS (SELECT 1 FROM games WHERE id = ?)`, id).Scan(&has)
	return has, s.db.Explain(err)
}

// Forget removes a game's record, so that it can be played again.
func (s *Store) Forget(id string) error {
	return s.db.Write(func(tx *sql.Tx) error {
		_, gameErr := tx.Exec(`DELETE FROM games WHERE id = ?`, id)
		_, replayErr := tx.Exec(`DELETE FROM replays WHERE id = ?`, id)
		return errors.Join(gameErr, replayErr)
	})
}

// Keep records a game. Of two records of one game, the first stands.
func (s *Store) Keep(spec fixture.Spec, record fixture.Record) error {
	specJSON, specErr := json.Marshal(spec)
	resultJSON, resultErr := json.Marshal(record.Result)
	if err := errors.Join(specErr, resultErr); err != nil {
		return err
	}
	id := spec.ID()
	return s.db.Write(func(tx *sql.Tx) error {
		inserted, err := tx.Exec(`INSERT OR IGNORE INTO games VALUES (?, ?, ?)`, id, string(resultJSON), string(specJSON))
		if err != nil {
			return err
		}
		if rows, err := inserted.RowsAffected(); rows == 0 {
			return err
		}
		_, err = tx.Exec(`INSERT INTO replays VALUES (?, ?)`, id, record.Replay)
		return err
	})
}

// Spec is what decided a recorded game.
func (s *Store) Spec(id string) (spec fixture.Spec, err error) {
	err = s.readJSON(&spec, `SELECT spec FROM games WHERE id = ?`, id)
	return spec, err
}

// OldestSpec is what decided the first game of the last finished run; or if none has finished, the first ever recorded.
func (s *Store) OldestSpec() (spec fixture.Spec, err error) {
	err = s.readJSON(&spec, `SELECT spec FROM games WHERE id = coalesce(
		(SELECT id FROM lineup ORDER BY position LIMIT 1), (SELECT id FROM games ORDER BY rowid LIMIT 1))`)
	return spec, err
}

// Result is how a recorded game ended.
func (s *Store) Result(id string) (result fixture.Result, err error) {
	err = s.readJSON(&result, `SELECT result FROM games WHERE id = ?`, id)
	return result, err
}

// Replay is a recorded game's replay file, or [ErrNotFound] once it has been pruned.
func (s *Store) Replay(id string) (file []byte, err error) {
	err = s.db.QueryRow(`SELECT file FROM replays WHERE id = ?`, id).Scan(&file)
	return file, s.db.Explain(err)
}

// A Game is one game of the last finished run.
type Game struct {
	ID string
	// Number counts from 1 within its pairing or series.
	Number    int
	HasReplay bool
	// The names of the Result's seats are the teams.
	fixture.Result
}

// Games goes through the games of the last finished run in order: those of one team, or with "" all.
func (s *Store) Games(team string) iter.Seq2[Game, error] {
	return func(yield func(Game, error) bool) {
		// Reading in batches holds no connection while the caller works, and may itself read the store.
		const batch = 256
		for last := -1; ; {
			var games []Game
			var err error
			if team == "" {
				games, last, err = s.games(`WHERE position > ? ORDER BY position LIMIT ?`, last, batch)
			} else {
				games, last, err = s.games(`JOIN appearances a USING (position)
					WHERE team = ? AND a.position > ? ORDER BY a.position LIMIT ?`, team, last, batch)
			}
			if err != nil {
				yield(Game{}, err)
				return
			}
			for _, game := range games {
				if !yield(game, nil) {
					return
				}
			}
			if len(games) < batch {
				return
			}
		}
	}
}

// Game finds one game of the last finished run.
func (s *Store) Game(id string) (Game, error) {
	games, _, err := s.games(`WHERE id = ?`, id)
	if err != nil {
		return Game{}, err
	}
	if len(games) == 0 {
		return Game{}, ErrNotFound
	}
	return games[0], nil
}

func (s *Store) games(condition string, args ...any) (games []Game, lastPosition int, err error) {
	rows, err := s.db.Query(`SELECT position, id, number, result, EXISTS (SELECT 1 FROM replays WHERE id = lineup.id)
		FROM lineup JOIN games USING (id) `+condition, args...)
	if err != nil {
		return nil, 0, s.db.Explain(err)
	}
	defer rows.Close()
	for rows.Next() {
		var game Game
		var result []byte
		if err := rows.Scan(&lastPosition, &game.ID, &game.Number, &result, &game.HasReplay); err != nil {
			return nil, 0, s.db.Explain(err)
		}
		if err := json.Unmarshal(result, &game.Result); err != nil {
			return nil, 0, err
		}
		games = append(games, game)
	}
	return games, lastPosition, s.db.Explain(rows.Err())
}
