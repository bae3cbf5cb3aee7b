-- The groups that jobs have met. Rows are only ever added, here and in the ledger.
CREATE TABLE catalogue (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    -- The points that they move.
    degree BIGINT NOT NULL,
    -- A cwc.v1.GroupList message.
    page BLOB NOT NULL
);

-- How groups did in a cell, as workers said.
CREATE TABLE ledger (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    n BIGINT NOT NULL,
    d BIGINT NOT NULL,
    w BIGINT NOT NULL,
    -- A cwc.v1.LedgerPage message.
    page BLOB NOT NULL
);
CREATE INDEX ledger_cells ON ledger (n, d, w);

-- The groups that a user gave a campaign.
CREATE TABLE group_lists (
    campaign BIGINT PRIMARY KEY REFERENCES campaigns (id),
    -- A cwc.v1.GroupList message.
    page BLOB NOT NULL
);

-- The largest code of a cell that obeys a user's rules.
CREATE TABLE ruled (
    n BIGINT NOT NULL,
    d BIGINT NOT NULL,
    w BIGINT NOT NULL,
    -- As they stand in a strategy's text.
    rules TEXT NOT NULL,
    code BIGINT NOT NULL REFERENCES codes (id),
    PRIMARY KEY (n, d, w, rules)
);
CREATE INDEX ruled_codes ON ruled (code);

-- The time of a campaign's jobs on each cell.
CREATE TABLE cell_spending (
    campaign BIGINT NOT NULL REFERENCES campaigns (id),
    n BIGINT NOT NULL,
    d BIGINT NOT NULL,
    w BIGINT NOT NULL,
    cpu_seconds DOUBLE PRECISION NOT NULL,
    PRIMARY KEY (campaign, n, d, w)
);
