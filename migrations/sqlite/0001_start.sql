-- Every time comes from the database, in seconds since 1970.
CREATE VIEW clock AS SELECT unixepoch() AS now;

-- Verified codes, in cells with even d and w <= n/2.
CREATE TABLE codes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    hash TEXT NOT NULL UNIQUE,
    n BIGINT NOT NULL,
    d BIGINT NOT NULL,
    w BIGINT NOT NULL,
    size BIGINT NOT NULL,
    -- Of a group that preserves the code, n bytes each. Empty if none is known.
    generators BLOB NOT NULL,
    method TEXT NOT NULL,
    source TEXT NOT NULL,
    credit TEXT NOT NULL,
    -- A cwc.v1.Discovery message. Empty unless a job found the code.
    discovery BLOB NOT NULL,
    parent BIGINT REFERENCES codes (id),
    -- Shared by all the descendants of one import or fresh job.
    lineage BIGINT NOT NULL,
    created BIGINT NOT NULL,
    -- 1 for imports and past bests, which are never deleted.
    permanent BIGINT NOT NULL,
    -- When the code left its cell's pool.
    retired BIGINT
);
CREATE INDEX codes_pools ON codes (n, d, w) WHERE retired IS NULL;
CREATE INDEX codes_spent ON codes (retired) WHERE permanent = 0;
CREATE INDEX codes_parents ON codes (parent);

CREATE TABLE words (
    code BIGINT PRIMARY KEY REFERENCES codes (id) ON DELETE CASCADE,
    words BLOB NOT NULL
);

-- The codes that a code's job was given, which replaying it needs.
CREATE TABLE seeds (
    code BIGINT NOT NULL REFERENCES codes (id) ON DELETE CASCADE,
    seed BIGINT NOT NULL REFERENCES codes (id),
    PRIMARY KEY (code, seed)
);
CREATE INDEX seeds_users ON seeds (seed);

CREATE TABLE cells (
    n BIGINT NOT NULL,
    d BIGINT NOT NULL,
    w BIGINT NOT NULL,
    best BIGINT NOT NULL REFERENCES codes (id),
    size BIGINT NOT NULL,
    -- 0 until the neighbours have had what the best code gives them.
    derived BIGINT NOT NULL,
    -- Passes every other whenever the cell's pool changes.
    revision BIGINT NOT NULL,
    PRIMARY KEY (n, d, w)
);
CREATE INDEX cells_revisions ON cells (revision);
CREATE INDEX cells_underived ON cells (size) WHERE derived = 0;

-- Every code that has been its cell's best.
CREATE TABLE history (
    n BIGINT NOT NULL,
    d BIGINT NOT NULL,
    w BIGINT NOT NULL,
    revision BIGINT NOT NULL,
    code BIGINT NOT NULL REFERENCES codes (id),
    PRIMARY KEY (n, d, w, revision)
);

-- Published figures, apart from the built-in ones. A bound of 0 is absent.
CREATE TABLE figures (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    n BIGINT NOT NULL,
    d BIGINT NOT NULL,
    w BIGINT NOT NULL,
    lower_bound BIGINT NOT NULL,
    upper_bound BIGINT NOT NULL,
    source TEXT NOT NULL,
    date TEXT NOT NULL,
    UNIQUE (n, d, w, lower_bound, upper_bound, source, date)
);

CREATE TABLE campaigns (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    -- A cwc.v1.Plan message, without its goals.
    plan BLOB NOT NULL,
    state TEXT NOT NULL,
    wall_seconds DOUBLE PRECISION NOT NULL,
    -- How often a coordinator has taken it up. Each time draws its jobs from a new random stream.
    streams BIGINT NOT NULL DEFAULT 0,
    created BIGINT NOT NULL
);
CREATE INDEX campaigns_states ON campaigns (state);

CREATE TABLE goals (
    campaign BIGINT NOT NULL REFERENCES campaigns (id),
    n BIGINT NOT NULL,
    d BIGINT NOT NULL,
    w BIGINT NOT NULL,
    target BIGINT,
    start BIGINT NOT NULL,
    PRIMARY KEY (campaign, n, d, w)
);

-- Finished jobs survive only as the counters of the next three tables.
CREATE TABLE spending (
    campaign BIGINT NOT NULL REFERENCES campaigns (id),
    strategy TEXT NOT NULL,
    jobs BIGINT NOT NULL,
    cpu_seconds DOUBLE PRECISION NOT NULL,
    gain BIGINT NOT NULL,
    PRIMARY KEY (campaign, strategy)
);

CREATE TABLE arms (
    n BIGINT NOT NULL,
    d BIGINT NOT NULL,
    w BIGINT NOT NULL,
    strategy TEXT NOT NULL,
    jobs BIGINT NOT NULL,
    cpu_seconds DOUBLE PRECISION NOT NULL,
    ticks DOUBLE PRECISION NOT NULL,
    gain BIGINT NOT NULL,
    faded_seconds DOUBLE PRECISION NOT NULL,
    faded_reward DOUBLE PRECISION NOT NULL,
    PRIMARY KEY (n, d, w, strategy)
);

-- CPU time spent on a cell, starting from a code that is still in a pool.
CREATE TABLE efforts (
    code BIGINT NOT NULL REFERENCES codes (id) ON DELETE CASCADE,
    n BIGINT NOT NULL,
    d BIGINT NOT NULL,
    w BIGINT NOT NULL,
    strategy TEXT NOT NULL,
    cpu_seconds DOUBLE PRECISION NOT NULL,
    PRIMARY KEY (code, n, d, w, strategy)
);

-- A row is never deleted, so a database that has had a token always asks for one.
CREATE TABLE tokens (
    -- BLAKE3 of the secret.
    hash TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    role TEXT NOT NULL,
    created BIGINT NOT NULL,
    revoked BIGINT
);

-- Workers, as their coordinators last saw them. Leases are not stored.
CREATE TABLE workers (
    session BIGINT PRIMARY KEY,
    name TEXT NOT NULL,
    version TEXT NOT NULL,
    backend TEXT NOT NULL,
    threads BIGINT NOT NULL,
    running BIGINT NOT NULL,
    stalled BIGINT NOT NULL,
    ticks_per_second DOUBLE PRECISION NOT NULL,
    jobs BIGINT NOT NULL,
    finds BIGINT NOT NULL,
    -- 0 once it has left.
    present BIGINT NOT NULL,
    seen BIGINT NOT NULL
);
