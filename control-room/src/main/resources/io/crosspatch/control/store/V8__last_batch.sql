-- The mark of the last batch of queued changes, so that none is written twice.
CREATE TABLE last_batch (
    id   INTEGER PRIMARY KEY,
    mark VARCHAR NOT NULL
);

INSERT INTO last_batch (id, mark) VALUES (1, '');
