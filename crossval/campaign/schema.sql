-- Format 1 of run.sqlite; docs/store.md describes it. The equation's integers are decimal text, since
-- they may pass 64 bits.
PRAGMA application_id = 1129727308;
PRAGMA user_version = 1;

CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);

CREATE TABLE inputs (
    number INTEGER PRIMARY KEY,
    p TEXT NOT NULL, q TEXT NOT NULL, l TEXT NOT NULL, n TEXT NOT NULL,
    label TEXT NOT NULL,
    expected TEXT
);

CREATE TABLE instances (
    number INTEGER PRIMARY KEY,
    p TEXT NOT NULL, q TEXT NOT NULL, l TEXT NOT NULL, n TEXT NOT NULL,
    family TEXT NOT NULL,
    label TEXT NOT NULL,
    size TEXT NOT NULL,
    band INTEGER NOT NULL,
    basis TEXT,
    count TEXT,
    reason TEXT
);

CREATE TABLE results (
    number INTEGER NOT NULL REFERENCES instances,
    solver TEXT NOT NULL,
    verdict TEXT NOT NULL,
    seconds REAL NOT NULL,
    detail TEXT,
    PRIMARY KEY (number, solver)
) WITHOUT ROWID;

CREATE TABLE shrunk (
    solver TEXT NOT NULL,
    verdict TEXT NOT NULL,
    document TEXT NOT NULL,
    PRIMARY KEY (solver, verdict)
);
