-- Patches and regroups made in service. The definition is the order as JSON, and is read afresh against each configuration.
CREATE TABLE made_in_service (
    kind       VARCHAR NOT NULL,
    name       VARCHAR NOT NULL,
    definition VARCHAR NOT NULL,
    made_by    VARCHAR NOT NULL,
    made_ms    BIGINT  NOT NULL,
    agencies   VARCHAR NOT NULL,
    PRIMARY KEY (kind, name)
);
