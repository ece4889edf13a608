-- The gateway reads both tables whole and searches in memory, so they have no index but the key.
CREATE TABLE roster_users (
    id               BIGINT PRIMARY KEY,
    alias            VARCHAR NOT NULL,
    -- A line for each system: the ID as it was written, a space, and the system's name.
    ids              VARCHAR NOT NULL,
    priority         INTEGER,
    participant_type VARCHAR,
    permissions      VARCHAR NOT NULL,
    answering        VARCHAR NOT NULL,
    agencies         VARCHAR NOT NULL
);

CREATE TABLE roster_groups (
    id          BIGINT PRIMARY KEY,
    system_name VARCHAR NOT NULL,
    group_id    VARCHAR NOT NULL,
    alias       VARCHAR NOT NULL,
    description VARCHAR NOT NULL,
    category    VARCHAR NOT NULL,
    agencies    VARCHAR NOT NULL
);
