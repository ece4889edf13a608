package io.crosspatch.control.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.crosspatch.control.Clocks;
import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Agencies;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.control.audit.Audit;
import io.crosspatch.control.store.Store;
import io.crosspatch.control.testing.Yaml;
import io.crosspatch.transport.Addresses;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** Everything that decides who gets in, on an emptied store, with a clock that the test moves and a quick hash. */
final class AccessRig {
    static final String PASSWORD = "kettle lantern orbit";
    static final String AGENCIES = "agencies: {fire: {shares: {ems: administrator}}, ems: {}, police: {}}\n";
    static final InetAddress CONSOLE = Addresses.parse("192.0.2.1");
    static final Page.Request ALL = Page.Request.of("1000", null);

    Instant now = Instant.ofEpochMilli(System.currentTimeMillis());
    Store store;
    Access access;
    AccessSettings settings;
    Agencies agencies;
    private long passedMs;

    AccessRig(Store store) {
        this.store = store;
        store.awaitWritten();
        for (String table : List.of("accounts", "sessions", "tokens", "audit")) {
            store.transact(sql -> sql.update("DELETE FROM " + table));
        }
        configure(AGENCIES);
        restart();
    }

    static String refusal(Refusal.Kind kind, ThrowingCallable call) {
        Refusal refusal = catchThrowableOfType(Refusal.class, call);
        assertThat(refusal).as("a refusal").isNotNull();
        assertThat(refusal.kind()).as(refusal.getMessage()).isEqualTo(kind);
        return refusal.getMessage();
    }

    void configure(String text) {
        Yaml yaml = Yaml.of(text);
        agencies = Agencies.read(yaml.top());
        settings = AccessSettings.read(yaml.top(), agencies);
        assertThat(yaml.complaints()).isEmpty();
    }

    void restartWithoutLoading() {
        access = Access.of(store, new Hasher(4), () -> settings, () -> agencies, new Clocks(() -> now, () -> passedMs));
    }

    void restart() {
        restartWithoutLoading();
        access.load();
    }

    void pass(Duration time) {
        now = now.plus(time);
        passedMs += time.toMillis();
    }

    /** Makes an account, and gives it as a caller. */
    Caller add(String name, Role role, String agency) {
        access.accounts().add(Caller.LOCAL, name, PASSWORD, new Rights(role, agency, false));
        return agencies.caller(name, role, agency, false);
    }

    Sessions.Opened logIn(String name) {
        return access.logins().withPassword(name, PASSWORD, CONSOLE);
    }

    /** Who a request with that cookie is. */
    Optional<Caller> caller(Sessions.Opened opened) {
        return access.sessions().find(opened.secret()).flatMap(access.sessions()::caller);
    }

    /** Oldest first. */
    List<String> audit(Caller reader, String words) {
        store.awaitWritten();
        List<String> lines = new ArrayList<>(new Audit(store, () -> now)
                .search(reader, words, ALL)
                .map(entry -> entry.account() + "|" + entry.action() + "|" + entry.subject() + "|" + entry.detail())
                .items());
        Collections.reverse(lines);
        return lines;
    }
}
