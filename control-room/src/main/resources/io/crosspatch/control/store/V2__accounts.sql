CREATE TABLE accounts (
    folded_name        VARCHAR PRIMARY KEY,
    name               VARCHAR NOT NULL,
    password_hash      VARCHAR NOT NULL,
    -- The session in which the password was set, which alone outlives the change.
    password_session   VARCHAR,
    role_name          VARCHAR NOT NULL,
    agency             VARCHAR,
    hears_losing_audio BOOLEAN NOT NULL
);

-- A digest is the SHA-256 of a secret that only its holder has.
CREATE TABLE sessions (
    digest      VARCHAR PRIMARY KEY,
    name        VARCHAR NOT NULL,
    -- Of the password or the provider that vouched for it. The session ends when that changes.
    stamp       VARCHAR NOT NULL,
    -- What an OIDC provider said of the person, one to a line. Null for a local account.
    memberships VARCHAR,
    address     VARCHAR NOT NULL,
    began_ms    BIGINT  NOT NULL,
    seen_ms     BIGINT  NOT NULL
);

CREATE TABLE tokens (
    digest             VARCHAR PRIMARY KEY,
    name               VARCHAR NOT NULL,
    role_name          VARCHAR NOT NULL,
    agency             VARCHAR,
    hears_losing_audio BOOLEAN NOT NULL,
    created_ms         BIGINT  NOT NULL,
    created_by         VARCHAR NOT NULL,
    expires_ms         BIGINT  NOT NULL
);
