package course

import (
	"database/sql"
	"encoding/json"
	"time"
)

func (c *Contest) change(statement string, args ...any) error {
	return c.db.Write(func(tx *sql.Tx) error { return exec(tx, statement, args...) })
}

func exec(tx *sql.Tx, statement string, args ...any) error {
	_, err := tx.Exec(statement, args...)
	return err
}

// list reads each row of a query into the fields that columns names.
func list[T any](c *Contest, columns func(*T) []any, query string, args ...any) (items []T, err error) {
	rows, err := c.db.Query(query, args...)
	if err != nil {
		return nil, c.db.Explain(err)
	}
	defer rows.Close()
	for rows.Next() {
		var item T
		if err := rows.Scan(columns(&item)...); err != nil {
			return nil, c.db.Explain(err)
		}
		items = append(items, item)
	}
	return items, c.db.Explain(rows.Err())
}

// first is the first of a list, or [ErrNotFound].
func first[T any](items []T, err error) (item T, _ error) {
	if err == nil && len(items) == 0 {
		err = ErrNotFound
	}
	if err != nil {
		return item, err
	}
	return items[0], nil
}

// values reads a query of one column.
func values[T any](c *Contest, query string, args ...any) ([]T, error) {
	return list(c, func(item *T) []any { return []any{item} }, query, args...)
}

func value[T any](c *Contest, query string, args ...any) (T, error) {
	return first(values[T](c, query, args...))
}

// A timeColumn reads seconds into a time in the contest's zone. NULL and 0 leave it zero.
type timeColumn struct {
	into *time.Time
	zone *time.Location
}

func (t timeColumn) Scan(value any) error {
	if seconds, _ := value.(int64); seconds != 0 {
		*t.into = time.Unix(seconds, 0).In(t.zone)
	}
	return nil
}

func (c *Contest) time(into *time.Time) timeColumn { return timeColumn{into, c.Zone} }

// A jsonColumn reads JSON into a value. NULL leaves it as it is.
type jsonColumn struct{ into any }

func (j jsonColumn) Scan(value any) error {
	if text, ok := value.(string); ok {
		return json.Unmarshal([]byte(text), j.into)
	}
	return nil
}

func asJSON(plain any) string {
	data, _ := json.Marshal(plain) // only strings, numbers and lists of them are given
	return string(data)
}
