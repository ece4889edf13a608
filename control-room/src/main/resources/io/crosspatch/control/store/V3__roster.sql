-- The gateway reads the roster whole and searches it in memory. With a row for each entry, the database's own work on a
-- large import would take seconds from calls, so a row holds up to a thousand entries, as CSV.
CREATE TABLE roster_pages (
    list    VARCHAR NOT NULL,
    page    BIGINT  NOT NULL,
    entries VARCHAR NOT NULL,
    PRIMARY KEY (list, page)
);

-- Counts the changes, so that nobody writes over one that they have not read.
CREATE TABLE roster_revision (
    revision BIGINT NOT NULL
);

INSERT INTO roster_revision (revision) VALUES (0);
