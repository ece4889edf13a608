package io.crosspatch.control.access;

import static io.crosspatch.control.Refusal.Kind.FORBIDDEN;
import static io.crosspatch.control.Refusal.Kind.NOT_FOUND;
import static io.crosspatch.control.Refusal.Kind.NOT_LOGGED_IN;
import static io.crosspatch.control.Refusal.Kind.THROTTLED;
import static io.crosspatch.control.Refusal.Kind.UNAVAILABLE;
import static io.crosspatch.control.access.AccessRig.ALL;
import static io.crosspatch.control.access.AccessRig.CONSOLE;
import static io.crosspatch.control.access.AccessRig.PASSWORD;
import static io.crosspatch.control.access.AccessRig.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Engine;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.transport.Addresses;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SessionsTest extends OnOneStore {
    private static final InetAddress STRANGER = Addresses.parse("198.51.100.9");

    @ParameterizedTest
    @EnumSource(Engine.class)
    void aConsoleOutlivesARestartAndTheStoreWhichHoldsNoSecret(Engine engine, @TempDir Path folder) {
        AccessRig own = new AccessRig(engine.open(folder));
        own.add("watch", Role.DISPATCHER, "fire");
        Sessions.Opened console = own.logIn("watch");
        Sessions.Opened ended = own.logIn("watch");
        own.access.sessions().close(ended.caller(), ended.session());
        String token = own.access
                .tokens()
                .make(Caller.LOCAL, "cad", new Rights(Role.VIEWER, null, false), null)
                .token();
        for (int hour = 0; hour < 13; hour++) {
            own.pass(Duration.ofHours(1));
            assertThat(own.caller(console)).isPresent();
        }
        assertThat(everythingIn(own.store)).contains("watch").doesNotContain(PASSWORD, console.secret(), token);
        own.store.close();

        own.store = engine.open(folder);
        own.restart();
        own.store.close();

        assertThat(own.caller(console)).contains(console.caller());
        assertThat(own.caller(ended)).isEmpty();
        assertThat(own.access.tokens().holderOf(token).get()).isPresent();
        assertThat(own.caller(own.logIn("watch"))).isPresent();
        refusal(UNAVAILABLE, () -> own.add("other", Role.VIEWER, null));
        refusal(NOT_LOGGED_IN, () -> own.logIn("other"));
    }

    @Test
    void untilTheStoreHasBeenReadNobodyIsToldThatTheyAreLoggedOut() {
        rig.add("watch", Role.DISPATCHER, null);
        Sessions.Opened console = rig.logIn("watch");
        rig.restartWithoutLoading();

        refusal(UNAVAILABLE, () -> rig.caller(console));
        refusal(UNAVAILABLE, () -> rig.logIn("watch"));
        assertThat(rig.access.accounts().knownToBeNone()).isFalse();
    }

    @Test
    void oneThatIsNotUsedEnds() {
        rig.add("watch", Role.DISPATCHER, null);
        Sessions.Opened console = rig.logIn("watch");

        rig.pass(Duration.ofHours(4));

        assertThat(rig.caller(console)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {400, -400})
    void aStepOfTheClockNeitherEndsNorLengthensOne(int days) {
        rig.add("watch", Role.DISPATCHER, null);
        Sessions.Opened console = rig.logIn("watch");
        Sessions.Opened abandoned = rig.logIn("watch");

        rig.now = rig.now.plus(Duration.ofDays(days));
        rig.pass(Duration.ofHours(3));
        assertThat(rig.caller(console)).isPresent();
        rig.pass(Duration.ofHours(1));

        assertThat(rig.caller(abandoned)).isEmpty();
        assertThat(rig.access.sessions().list(Caller.LOCAL, AccessRig.ALL).items())
                .extracting(Sessions.SessionView::seen)
                .containsExactly(rig.now.minus(Duration.ofHours(1)));
        rig.restart();
        assertThat(rig.caller(console)).isPresent();
    }

    @Test
    void anOpenStreamFollowsItsAccountAndItsAgency() {
        rig.add("medic", Role.DISPATCHER, "ems");
        Session held = rig.logIn("medic").session();
        Supplier<Optional<Caller>> stream = () -> rig.access.sessions().caller(held);
        assertThat(stream.get().orElseThrow().may(Role.DISPATCHER, Owners.of("fire")))
                .isTrue();

        rig.configure("agencies: {fire: {}, ems: {}}");
        assertThat(stream.get().orElseThrow().sees(Owners.of("fire"))).isFalse();
        rig.access
                .accounts()
                .change(Caller.LOCAL, "medic", before -> new Rights(Role.VIEWER, "ems", false), null, null);
        assertThat(stream.get().orElseThrow().role()).isEqualTo(Role.VIEWER);

        rig.configure("agencies: {fire: {}}");
        assertThat(stream.get()).isEmpty();
        assertThat(refusal(FORBIDDEN, () -> rig.logIn("medic"))).contains("ems, is no longer in the configuration");
    }

    @Test
    void aLaterAccountOfTheSameNameInheritsNoSession() {
        rig.add("watch", Role.DISPATCHER, null);
        Sessions.Opened console = rig.logIn("watch");
        rig.access.accounts().remove(Caller.LOCAL, "watch", false);
        assertThat(rig.caller(console)).isEmpty();

        rig.add("watch", Role.ADMINISTRATOR, null);

        assertThat(rig.caller(console)).isEmpty();
    }

    @Test
    void aNewPasswordEndsEverySessionButTheOneThatSetIt() {
        rig.add("watch", Role.DISPATCHER, null);
        Sessions.Opened here = rig.logIn("watch");
        Sessions.Opened elsewhere = rig.logIn("watch");
        Logins logins = rig.access.logins();
        refusal(
                FORBIDDEN,
                () -> logins.changePassword(here.caller(), here.session(), "?", "pebble harbour fox", CONSOLE));

        logins.changePassword(here.caller(), here.session(), PASSWORD, "pebble harbour fox", CONSOLE);
        rig.restart();

        assertThat(rig.caller(here)).isPresent();
        assertThat(rig.caller(elsewhere)).isEmpty();
        refusal(NOT_LOGGED_IN, () -> rig.logIn("watch"));
        rig.access.accounts().change(Caller.LOCAL, "watch", same -> same, PASSWORD, null);
        assertThat(rig.caller(here)).isEmpty();
    }

    @Test
    void anAdministratorLogsOutTheirOwnAgencysPeopleOnly() {
        Caller fire = rig.add("chief", Role.ADMINISTRATOR, "fire");
        Caller ems = rig.add("ems chief", Role.ADMINISTRATOR, "ems");
        rig.add("watch", Role.DISPATCHER, "fire");
        Sessions.Opened console = rig.logIn("watch");
        Sessions sessions = rig.access.sessions();
        String id = sessions.list(fire, ALL).items().get(0).id();

        assertThat(sessions.list(ems, ALL).items()).isEmpty();
        refusal(NOT_FOUND, () -> sessions.end(ems, id));
        sessions.end(fire, id);

        assertThat(sessions.caller(console.session())).isEmpty();
    }

    @Test
    void guessingIsSlowedAndLocksNobodyElseOut() {
        rig.add("watch", Role.DISPATCHER, null);
        for (int guess = 0; guess < 5; guess++) {
            guess("watch", STRANGER);
        }

        assertThat(refusal(THROTTLED, () -> rig.access.logins().withPassword("WATCH", PASSWORD, STRANGER)))
                .endsWith("try again in 30 s");
        assertThat(rig.logIn("watch")).isNotNull();
        rig.pass(Duration.ofSeconds(30));
        assertThat(rig.access.logins().withPassword("watch", PASSWORD, STRANGER))
                .isNotNull();
    }

    @Test
    void manyAddressesShareOneAllowanceThatAKnownConsoleIsSpared() {
        rig.add("watch", Role.DISPATCHER, null);
        rig.logIn("watch");
        rig.restart();
        for (int host = 1; host <= 20; host++) {
            guess("watch", Addresses.parse("203.0.113." + host));
        }

        refusal(THROTTLED, () -> rig.access.logins().withPassword("watch", "a guess", STRANGER));
        assertThat(rig.logIn("watch")).isNotNull();
    }

    @Test
    void oneNetworkCannotWorkThroughTheNames() {
        for (int host = 1; host <= 20; host++) {
            guess("name " + host, Addresses.parse("2001:db8::" + host));
        }

        refusal(
                THROTTLED,
                () -> rig.access.logins().withPassword("another", "a guess", Addresses.parse("2001:db8::ff")));
    }

    @Test
    void rightPasswordsAreNeverThrottled() {
        rig.add("watch", Role.DISPATCHER, null);

        assertThat(Stream.generate(() -> rig.logIn("watch")).limit(25))
                .allMatch(opened -> rig.caller(opened).isPresent());
    }

    @Test
    void failuresAreAuditedWithinBoundsAndNeverWithAnUnknownName() {
        Caller chief = rig.add("chief", Role.ADMINISTRATOR, "fire");
        assertThat(guess(PASSWORD, STRANGER)).isEqualTo(guess("chief", STRANGER));
        for (int guess = 0; guess < 20; guess++) {
            guess("chief", STRANGER);
            rig.pass(Duration.ofSeconds(30));
        }
        assertThat(rig.audit(chief, "session.refuse")).hasSize(10);

        rig.pass(Duration.ofMinutes(5));
        guess("chief", STRANGER);

        assertThat(rig.audit(chief, "more"))
                .containsExactly("chief|session.refuse|chief|wrong password, from 198.51.100.9"
                        + " (and 11 more since the last such entry)");
        assertThat(rig.audit(Caller.LOCAL, "no such account")).hasSize(1);
        assertThat(rig.audit(Caller.LOCAL, "kettle")).isEmpty();
    }

    private String guess(String name, InetAddress from) {
        return refusal(NOT_LOGGED_IN, () -> rig.access.logins().withPassword(name, "a guess", from));
    }

    private static String everythingIn(Store store) {
        StringBuilder text = new StringBuilder();
        store.awaitWritten();
        for (String table : List.of("accounts", "sessions", "tokens", "audit")) {
            store.transact(sql -> sql.list("SELECT * FROM " + table, row -> {
                for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
                    text.append(row.getString(column)).append(' ');
                }
                return true;
            }));
        }
        return text.toString();
    }
}
