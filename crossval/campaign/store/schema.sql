-- Format 4 of run.sqlite; docs/reference/runs.md describes it. The equation's integers are decimal text, since
-- they may pass 64 bits. `coefficients` is a JSON list of such texts; with three variables, p, q and l repeat it.
PRAGMA application_id = 1129727308;
PRAGMA user_version = 4;

CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);

CREATE TABLE inputs (
    number INTEGER PRIMARY KEY,
    coefficients TEXT NOT NULL,
    p TEXT, q TEXT, l TEXT,
    n TEXT NOT NULL,
    label TEXT NOT NULL,
    expected TEXT
);

CREATE TABLE instances (
    number INTEGER PRIMARY KEY,
    coefficients TEXT NOT NULL,
    p TEXT, q TEXT, l TEXT,
    n TEXT NOT NULL,
    largest TEXT NOT NULL,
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
    checked TEXT,
    PRIMARY KEY (number, solver)
) WITHOUT ROWID;

CREATE TABLE shrunk (
    solver TEXT NOT NULL,
    verdict TEXT NOT NULL,
    document TEXT NOT NULL,
    fault TEXT NOT NULL DEFAULT '', -- what the trial of an engine alone found, or an error's signature
    PRIMARY KEY (solver, verdict, fault)
);
