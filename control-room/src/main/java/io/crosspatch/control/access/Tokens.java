package io.crosspatch.control.access;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.store.Store;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tokens for programs. */
public final class Tokens {
    /** It lets a scanner for leaked secrets know one. */
    private static final String PREFIX = "xpt_";

    private static final Duration USUAL_LIFE = Duration.ofDays(365);
    private static final int LONGEST_LIFE_YEARS = 5;

    /** The token itself is null except in the answer that makes it. */
    public record TokenView(
            String id,
            String name,
            Role role,
            @Nullable String agency,
            boolean hearsLosingAudio,
            Instant created,
            String createdBy,
            Instant expires,
            @Nullable String token) {}

    private record Token(
            String digest, String name, Rights rights, Instant created, String createdBy, Instant expires) {
        static Token read(ResultSet row) throws SQLException {
            return new Token(
                    row.getString("digest"),
                    row.getString("name"),
                    Rights.read(row),
                    Instant.ofEpochMilli(row.getLong("created_ms")),
                    row.getString("created_by"),
                    Instant.ofEpochMilli(row.getLong("expires_ms")));
        }

        TokenView view(@Nullable String secret) {
            return new TokenView(
                    Secrets.idOf(digest),
                    name,
                    rights.role(),
                    rights.agency(),
                    rights.hearsLosingAudio(),
                    created,
                    createdBy,
                    expires,
                    secret);
        }

        String describe() {
            return Secrets.idOf(digest) + ": " + rights.describe() + ", until " + expires;
        }
    }

    private final Store store;
    private final Audit audit;
    private final Supplier<Agencies> agencies;
    private final InstantSource clock;
    private final Loaded<Token> byDigest = new Loaded<>("tokens");

    public Tokens(Store store, Audit audit, Supplier<Agencies> agencies, InstantSource clock) {
        this.store = store;
        this.audit = audit;
        this.agencies = agencies;
        this.clock = clock;
    }

    public static boolean looksLikeOne(String bearer) {
        return bearer.startsWith(PREFIX);
    }

    public void load() {
        byDigest.fill(store.transact(sql -> sql.list("SELECT * FROM tokens", Token::read)), Token::digest);
    }

    /** Gives who it is at each asking, or empty once it has expired or been withdrawn. That never blocks. */
    public Supplier<Optional<Caller>> holderOf(String secret) {
        String digest = Secrets.digest(secret);
        Map<String, Token> tokens = byDigest.all();
        return () -> Optional.ofNullable(tokens.get(digest))
                .filter(token -> clock.instant().isBefore(token.expires()))
                .flatMap(token -> token.rights().caller(token.name() + " (token)", agencies.get()));
    }

    /** Those that have expired too, until they are removed. */
    public Page<TokenView> list(Caller by, Page.Request page) {
        return page.select(managedBy(by).map(token -> token.view(null)), view -> view.name() + " " + view.id());
    }

    /** With no time given, it lasts a year. */
    public TokenView make(Caller by, String name, Rights asked, @Nullable Instant expires) {
        by.require(Role.ADMINISTRATOR);
        Rights rights = asked.givenBy(by, agencies.get());
        rights.requireWithin(by);
        Instant now = Instant.ofEpochMilli(clock.millis());
        Instant end = expires == null ? now.plus(USUAL_LIFE) : expires;
        if (!end.isAfter(now) || end.isAfter(now.plus(Duration.ofDays(366L * LONGEST_LIFE_YEARS)))) {
            throw Refusal.invalid(
                    "'expires' cannot be " + end + "; give a time within the next " + LONGEST_LIFE_YEARS + " years");
        }
        String secret = PREFIX + Secrets.fresh();
        Token token = new Token(Secrets.digest(secret), Names.checked(name), rights, now, by.name(), end);
        Map<String, Token> tokens = byDigest.all();
        store.transact(sql -> {
            audit.record(sql, by, "token.make", token.name(), token.describe(), rights.owners());
            return sql.update(
                    "INSERT INTO tokens (digest, name, role_name, agency, hears_losing_audio, created_ms, created_by,"
                            + " expires_ms) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                    token.digest(),
                    token.name(),
                    rights.role().name(),
                    rights.agency(),
                    rights.hearsLosingAudio(),
                    now,
                    by.name(),
                    end);
        });
        tokens.put(token.digest(), token);
        return token.view(secret);
    }

    public synchronized void remove(Caller by, String id) {
        Token token = managedBy(by)
                .filter(one -> Secrets.idOf(one.digest()).equals(id))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound("token '" + id + "'"));
        store.transact(sql -> {
            audit.record(
                    sql,
                    by,
                    "token.remove",
                    token.name(),
                    token.describe(),
                    token.rights().owners());
            return sql.update("DELETE FROM tokens WHERE digest = ?", token.digest());
        });
        byDigest.all().remove(token.digest());
    }

    private Stream<Token> managedBy(Caller by) {
        by.require(Role.ADMINISTRATOR);
        return byDigest.all().values().stream().filter(token -> token.rights().isManagedBy(by));
    }
}
