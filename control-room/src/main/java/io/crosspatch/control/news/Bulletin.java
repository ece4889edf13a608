package io.crosspatch.control.news;

import io.crosspatch.core.identity.Owners;
import java.time.Instant;

/** One piece of news, for whoever may see what its owners have. */
public record Bulletin(Topic topic, Instant time, Owners owners, Subject subject) {
    /** A record that is written as JSON just as the API gives it. */
    public interface Subject {}
}
