-- Format 4 of run.sqlite. The equation's integers are decimal text, since they may pass 64 bits. `coefficients` is
-- a JSON list of such texts. With three variables, p, q and l repeat it.
-- Before format 4, `detail` has no `cause` or `ignored`. Before format 3, no engine was tried alone. Format 1 lacks
-- `checked`, and watched only the plug-in's own file for changes.
PRAGMA application_id = 1129727308;
PRAGMA user_version = 4;

-- JSON values: settings, starts (time, command line and versions), instances, cut_short, hints, finished.
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);

-- What --input read, so that resuming needs no file.
CREATE TABLE inputs (
    number INTEGER PRIMARY KEY,
    coefficients TEXT NOT NULL,
    p TEXT, q TEXT, l TEXT,
    n TEXT NOT NULL,
    label TEXT NOT NULL,
    expected TEXT
);

-- Each judged instance. `basis` is NULL if it is not certified, and `size` sorts in the order of shrinking.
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

-- Each verdict. `detail` is JSON, or NULL for a plain agree.
CREATE TABLE results (
    number INTEGER NOT NULL REFERENCES instances,
    solver TEXT NOT NULL,
    verdict TEXT NOT NULL,
    seconds REAL NOT NULL,
    detail TEXT,
    checked TEXT,
    PRIMARY KEY (number, solver)
) WITHOUT ROWID;

-- Each finding's smallest instance, and the result on it.
CREATE TABLE shrunk (
    solver TEXT NOT NULL,
    verdict TEXT NOT NULL,
    document TEXT NOT NULL,
    fault TEXT NOT NULL DEFAULT '', -- what the trial of an engine alone found, or an error's signature
    PRIMARY KEY (solver, verdict, fault)
);
