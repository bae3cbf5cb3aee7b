-- A code has a row here or in words, never both.
CREATE TABLE recipes (
    code BIGINT PRIMARY KEY REFERENCES codes (id) ON DELETE CASCADE,
    -- The code that the recipe starts from: the parent or a past best, and so never deleted first.
    base BIGINT REFERENCES codes (id),
    -- The work of following this recipe and those before it, counted in words.
    work BIGINT NOT NULL,
    -- As cwc_codes::derive::recipe writes it.
    recipe BLOB NOT NULL
);
CREATE INDEX recipes_bases ON recipes (base);
