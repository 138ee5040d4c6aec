-- The schema of run.sqlite, in format 4.
-- The integers of an equation are stored as decimal text, because they may exceed 64 bits. The column `coefficients`
-- is a JSON list of such texts. With three variables, the columns p, q and l repeat its elements.
-- Before format 4, `detail` has no `cause` or `ignored`. Before format 3, no ILP engine was run again without PuLP.
-- Format 1 has no column `checked`, and recorded only a plug-in's main file for detecting changes to its code.
PRAGMA application_id = 1129727308;
PRAGMA user_version = 4;

-- The run's metadata, as JSON values. The keys are settings, starts (the time, command line and versions of each start
-- or resumption), instances, cut_short, hints and finished.
CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);

-- The instances that were read from --input. They are stored so that the run can resume without the file.
CREATE TABLE inputs (
    number INTEGER PRIMARY KEY,
    coefficients TEXT NOT NULL,
    p TEXT, q TEXT, l TEXT,
    n TEXT NOT NULL,
    label TEXT NOT NULL,
    expected TEXT
);

-- One row for each judged instance. `basis` is NULL if the instance's answer is not certified. `size` is a text key
-- that sorts instances from small to large, in the order that shrinking uses.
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

-- One row for each solver's verdict on each instance. `detail` is the full result as JSON. It is NULL if the verdict
-- is 'agree' and there is no message or warning.
CREATE TABLE results (
    number INTEGER NOT NULL REFERENCES instances,
    solver TEXT NOT NULL,
    verdict TEXT NOT NULL,
    seconds REAL NOT NULL,
    detail TEXT,
    checked TEXT,
    PRIMARY KEY (number, solver)
) WITHOUT ROWID;

-- One row for each finding. `document` is JSON that holds the smallest failing instance and the result on it.
CREATE TABLE shrunk (
    solver TEXT NOT NULL,
    verdict TEXT NOT NULL,
    document TEXT NOT NULL,
    fault TEXT NOT NULL DEFAULT '', -- whether PuLP or the ILP engine is at fault, or an error's signature
    PRIMARY KEY (solver, verdict, fault)
);
