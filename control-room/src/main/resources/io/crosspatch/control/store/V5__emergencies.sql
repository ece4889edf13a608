-- "parts" is JSON: what a patch needs in order to stand as it did, and empty once the emergency has ended.
CREATE TABLE emergencies (
  id              BIGINT  PRIMARY KEY,
  kind            VARCHAR NOT NULL,
  who_id          VARCHAR,
  who_kind        VARCHAR,
  who_alias       VARCHAR,
  system_name     VARCHAR NOT NULL,
  address         VARCHAR NOT NULL,
  patch           VARCHAR NOT NULL,
  agencies        VARCHAR NOT NULL,
  latitude        DOUBLE PRECISION,
  longitude       DOUBLE PRECISION,
  raised_ms       BIGINT  NOT NULL,
  acknowledged_ms BIGINT,
  acknowledged_by VARCHAR,
  ended_ms        BIGINT,
  ending          VARCHAR,
  parts           VARCHAR NOT NULL
);
