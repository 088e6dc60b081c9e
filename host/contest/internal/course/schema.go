package course

import "github.com/pachost/pachost/host/internal/database"

const databaseFile = "contest.db"

var kind = database.Kind{
	Name: "a contest's database", ApplicationID: 0x70616363, Durable: true, // the id spells "pacc"
	Version: 1, Schema: version1, Migrations: []string{toVersion2},
	AfterFullDisk: "All that has been acknowledged is safe; make room, and try again",
}

// Times are seconds since 1970. A team without a name has withdrawn, and its version is its latest upload that passed.
// Entries are the teams as a night found them.
const version1 = `
CREATE TABLE facts (name TEXT PRIMARY KEY, value NOT NULL);
CREATE TABLE teams (id INTEGER PRIMARY KEY, name TEXT UNIQUE COLLATE NOCASE, staff INTEGER NOT NULL,
	partners TEXT NOT NULL, token BLOB NOT NULL, disqualified INTEGER NOT NULL DEFAULT 0, version INTEGER);
CREATE TABLE versions (id INTEGER PRIMARY KEY, team INTEGER NOT NULL, submitted INTEGER NOT NULL,
	bytes INTEGER NOT NULL, report TEXT NOT NULL, file TEXT NOT NULL, source TEXT NOT NULL);
CREATE INDEX versions_of_team ON versions (team);
CREATE TABLE nights (id INTEGER PRIMARY KEY, started INTEGER NOT NULL, finished INTEGER NOT NULL DEFAULT 0,
	final INTEGER NOT NULL DEFAULT 0, pruned INTEGER NOT NULL DEFAULT 0, problem TEXT NOT NULL DEFAULT '');
CREATE TABLE entries (night INTEGER, name TEXT, team INTEGER, staff INTEGER NOT NULL, version INTEGER,
	rank INTEGER, loaded INTEGER, beaten TEXT, PRIMARY KEY (night, name));
CREATE INDEX entries_of_team ON entries (team);`

// A version's passed is NULL until its check has ended. Its new_ columns are what the team takes on if it passes, or NULL for
// no change. Its file is the public name, and own_file the student's. A night waits for the checks up to its last_upload.
//
// Version 1 kept no partners by night, so its nights take those of the day of the migration.
const toVersion2 = `
INSERT INTO facts VALUES ('id', hex(randomblob(8)));
CREATE TABLE acts (id INTEGER PRIMARY KEY, done INTEGER NOT NULL, text TEXT NOT NULL);

ALTER TABLE teams ADD typed_name TEXT NOT NULL DEFAULT '';
ALTER TABLE teams ADD extension INTEGER NOT NULL DEFAULT 0;
ALTER TABLE teams ADD token_state TEXT NOT NULL DEFAULT 'given';

CREATE TABLE sources (version INTEGER PRIMARY KEY, source TEXT NOT NULL, learned BLOB);
INSERT INTO sources SELECT id, source, NULL FROM versions;
ALTER TABLE versions DROP source;
ALTER TABLE versions ADD own_file TEXT NOT NULL DEFAULT '';
ALTER TABLE versions ADD learned_bytes INTEGER NOT NULL DEFAULT 0;
ALTER TABLE versions ADD passed INTEGER;
ALTER TABLE versions ADD new_name TEXT;
ALTER TABLE versions ADD new_typed_name TEXT;
ALTER TABLE versions ADD new_partners TEXT;
ALTER TABLE versions ADD formerly TEXT NOT NULL DEFAULT '';
UPDATE versions SET own_file = file, passed = report ->> 'ok';
CREATE INDEX unchecked_versions ON versions (id) WHERE passed IS NULL;

ALTER TABLE nights ADD void INTEGER NOT NULL DEFAULT 0;
ALTER TABLE nights ADD last_upload INTEGER NOT NULL DEFAULT 0;
ALTER TABLE nights ADD rated INTEGER NOT NULL DEFAULT 0;

ALTER TABLE entries ADD typed_name TEXT NOT NULL DEFAULT '';
ALTER TABLE entries ADD partners TEXT;
ALTER TABLE entries ADD rating REAL;
ALTER TABLE entries ADD rating_error REAL;
UPDATE entries SET partners = (SELECT partners FROM teams WHERE id = team);`
