-- An id is the time in milliseconds, times 1000, plus a serial number. So the key orders and selects by time too.
CREATE TABLE calls (
    id          BIGINT PRIMARY KEY,
    patch       VARCHAR NOT NULL,
    agencies    VARCHAR NOT NULL,
    ended_ms    BIGINT,
    talker_id   VARCHAR,
    talker_kind VARCHAR,
    alias       VARCHAR,
    ending      VARCHAR
);
CREATE INDEX calls_by_patch ON calls (patch, id DESC);
CREATE INDEX calls_by_end ON calls (ended_ms);

CREATE TABLE overs (
    id             BIGINT PRIMARY KEY,
    call_id        BIGINT,
    -- The same over on the patch that passed it on, if this row adds nothing to that one.
    repeats        BIGINT,
    via            VARCHAR,
    patch          VARCHAR NOT NULL,
    patch_kind     VARCHAR NOT NULL,
    agencies       VARCHAR NOT NULL,
    talker_id      VARCHAR,
    talker_kind    VARCHAR,
    alias          VARCHAR,
    system_name    VARCHAR NOT NULL,
    address        VARCHAR NOT NULL,
    urgency        VARCHAR NOT NULL,
    distress       BOOLEAN NOT NULL,
    priority       INTEGER NOT NULL,
    outcome        VARCHAR NOT NULL,
    ending         VARCHAR NOT NULL,
    duration_ms    BIGINT  NOT NULL,
    finished_ms    BIGINT  NOT NULL,
    latitude       DOUBLE PRECISION,
    longitude      DOUBLE PRECISION,
    legs           VARCHAR NOT NULL,
    access_ms      BIGINT,
    with_set_up    BOOLEAN NOT NULL,
    added_delay_ms BIGINT,
    lost_ms        BIGINT,
    damaged_ms     BIGINT,
    losing_from_ms BIGINT,
    losing_to_ms   BIGINT,
    audio_form     VARCHAR NOT NULL,
    -- What a search looks through, in lower case.
    words          VARCHAR NOT NULL,
    octets         INTEGER NOT NULL,
    audio_octets   BIGINT  NOT NULL DEFAULT 0
);
CREATE INDEX overs_by_patch ON overs (patch, id DESC);
CREATE INDEX overs_by_call ON overs (call_id, id DESC);
CREATE INDEX overs_by_outcome ON overs (outcome, id DESC);
CREATE INDEX overs_by_distress ON overs (distress, id DESC);

CREATE TABLE over_audio (
    over_id        BIGINT  NOT NULL,
    piece          INTEGER NOT NULL,
    codec          VARCHAR NOT NULL,
    first_frame_ms BIGINT  NOT NULL,
    key_name       VARCHAR,
    tape           BYTEA   NOT NULL,
    PRIMARY KEY (over_id, piece)
);
