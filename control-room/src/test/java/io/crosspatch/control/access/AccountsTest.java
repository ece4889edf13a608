package io.crosspatch.control.access;

import static io.crosspatch.control.Refusal.Kind.CONFLICT;
import static io.crosspatch.control.Refusal.Kind.FORBIDDEN;
import static io.crosspatch.control.Refusal.Kind.INVALID;
import static io.crosspatch.control.Refusal.Kind.NOT_FOUND;
import static io.crosspatch.control.Refusal.Kind.NOT_LOGGED_IN;
import static io.crosspatch.control.access.AccessRig.ALL;
import static io.crosspatch.control.access.AccessRig.CONSOLE;
import static io.crosspatch.control.access.AccessRig.PASSWORD;
import static io.crosspatch.control.access.AccessRig.refusal;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccountsTest extends OnOneStore {
    private static final Rights VIEWER = new Rights(Role.VIEWER, null, false);

    @Test
    void thereIsNoneUntilOneIsMade() {
        assertThat(accounts().knownToBeNone()).isTrue();
        rig.add("Watch 1", Role.VIEWER, null);
        assertThat(accounts().knownToBeNone()).isFalse();
    }

    @Test
    void aNameIsTheSameInAnyCaseOrSpelling() {
        rig.add("Poste \u00e9t\u00e9", Role.VIEWER, null);

        assertThat(rig.logIn(" POSTE  E\u0301TE\u0301 ").caller().name()).isEqualTo("Poste \u00e9t\u00e9");
        refusal(CONFLICT, () -> rig.add("poste \u00c9t\u00e9", Role.VIEWER, null));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "..", "a/b", "cad (token)", "two\nlines", "=1+1", "Command Line", "a\u202eb"})
    void aNameCannotPassForSomethingElse(String name) {
        refusal(INVALID, () -> rig.add(name, Role.VIEWER, null));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "short words",
                "aaaaaaaaaaaaaaaa",
                "123456789012",
                "qwertyuiop123456",
                "Password1234!",
                "crosspatch2030",
                "Supervisor-2030",
                "two lines of\nwords here"
            })
    void aWeakPasswordIsRefusedWithoutBeingQuoted(String password) {
        assertThat(refusal(INVALID, () -> accounts().add(Caller.LOCAL, "supervisor", password, VIEWER)))
                .doesNotContain(password);
    }

    @Test
    void everyCharacterOfALongPasswordCounts() {
        String password = "gr\u00fcne Laterne im Hof ".repeat(8);
        accounts().add(Caller.LOCAL, "watch", password + "1", VIEWER);

        refusal(NOT_LOGGED_IN, () -> rig.access.logins().withPassword("watch", password + "2", CONSOLE));
        assertThat(rig.access.logins().withPassword("watch", password.replace("\u00fc", "u\u0308") + "1", CONSOLE))
                .isNotNull();
    }

    @Test
    void anAgencysAdministratorManagesItsOwnPeopleWhateverIsSharedWithIt() {
        Caller ems = rig.add("ems chief", Role.ADMINISTRATOR, "ems");
        rig.add("fire watch", Role.VIEWER, "fire");
        rig.add("root", Role.ADMINISTRATOR, null);

        assertThat(accounts().add(ems, "medic", PASSWORD, VIEWER).agency()).isEqualTo("ems");
        assertThat(accounts().list(ems, ALL).items())
                .extracting(Accounts.AccountView::name)
                .containsExactly("ems chief", "medic");
        Rights ofFire = new Rights(Role.VIEWER, "fire", false);
        refusal(FORBIDDEN, () -> accounts().add(ems, "other", PASSWORD, ofFire));
        refusal(FORBIDDEN, () -> accounts().change(ems, "medic", before -> ofFire, null, null));
        refusal(NOT_FOUND, () -> accounts().change(ems, "root", same -> same, PASSWORD, null));
        refusal(NOT_FOUND, () -> accounts().remove(ems, "fire watch", false));
        assertThat(accounts()
                        .change(ems, "ems chief", before -> new Rights(Role.ADMINISTRATOR, null, false), null, null)
                        .agency())
                .isEqualTo("ems");
    }

    @Test
    void nobodyGainsLosingAudioThroughAnAccountOrATokenThatTheyMake() {
        Caller chief = rig.add("chief", Role.ADMINISTRATOR, "fire");
        Rights hears = new Rights(Role.DISPATCHER, "fire", true);
        accounts().add(Caller.LOCAL, "supervisor", PASSWORD, hears);

        refusal(FORBIDDEN, () -> accounts().add(chief, "another", PASSWORD, hears));
        refusal(FORBIDDEN, () -> rig.access.tokens().make(chief, "recorder", hears, null));
        refusal(
                FORBIDDEN,
                () -> accounts()
                        .change(chief, "chief", before -> new Rights(Role.ADMINISTRATOR, "fire", true), null, null));
        refusal(FORBIDDEN, () -> accounts().change(chief, "supervisor", same -> same, "one the chief knows", null));
        assertThat(accounts()
                        .change(chief, "supervisor", before -> new Rights(Role.VIEWER, "fire", true), null, null)
                        .role())
                .isEqualTo(Role.VIEWER);
    }

    @Test
    void aDispatcherManagesNobody() {
        Caller dispatcher = rig.add("watch", Role.DISPATCHER, null);

        refusal(FORBIDDEN, () -> accounts().list(dispatcher, ALL));
        refusal(FORBIDDEN, () -> accounts().add(dispatcher, "other", PASSWORD, VIEWER));
        refusal(FORBIDDEN, () -> accounts().change(dispatcher, "watch", same -> same, PASSWORD, null));
        refusal(FORBIDDEN, () -> accounts().remove(dispatcher, "watch", true));
        refusal(FORBIDDEN, () -> rig.access.tokens().make(dispatcher, "cad", VIEWER, null));
        refusal(FORBIDDEN, () -> rig.access.tokens().list(dispatcher, ALL));
        refusal(FORBIDDEN, () -> rig.access.sessions().list(dispatcher, ALL));
        refusal(FORBIDDEN, () -> rig.audit(dispatcher, ""));
    }

    @Test
    void onlyTheCommandLineCanForceOutTheLastAdministrator() {
        Caller root = rig.add("root", Role.ADMINISTRATOR, null);
        rig.add("chief", Role.ADMINISTRATOR, "fire");

        refusal(CONFLICT, () -> accounts().remove(root, "root", true));
        refusal(CONFLICT, () -> accounts().change(root, "root", before -> VIEWER, null, null));
        refusal(
                CONFLICT,
                () -> accounts()
                        .change(root, "root", before -> new Rights(Role.ADMINISTRATOR, "fire", false), null, null));
        refusal(CONFLICT, () -> accounts().remove(Caller.LOCAL, "root", false));
        accounts().remove(root, "chief", false);
        accounts().remove(Caller.LOCAL, "root", true);

        assertThat(accounts().knownToBeNone()).isTrue();
    }

    @Test
    void anUnknownAgencyIsNamedWithTheNearest() {
        assertThat(refusal(INVALID, () -> rig.add("watch", Role.VIEWER, "fier")))
                .isEqualTo("there is no agency called 'fier'; did you mean 'fire'?");
    }

    @Test
    void aTokenIsShownOnceAndEndsWhenItExpiresOrIsRemoved() {
        Caller chief = rig.add("chief", Role.ADMINISTRATOR, "fire");
        Tokens tokens = rig.access.tokens();
        Tokens.TokenView brief = tokens.make(chief, "cad", VIEWER, rig.now.plusSeconds(60));
        Tokens.TokenView usual = tokens.make(chief, "logger", VIEWER, null);
        Supplier<Optional<Caller>> cad = tokens.holderOf(brief.token());
        Supplier<Optional<Caller>> logger = tokens.holderOf(usual.token());

        assertThat(cad.get()).contains(rig.agencies.caller("cad (token)", Role.VIEWER, "fire", false));
        assertThat(tokens.list(chief, ALL).items()).hasSize(2).allMatch(listed -> listed.token() == null);
        Caller other = rig.add("ems chief", Role.ADMINISTRATOR, "ems");
        assertThat(tokens.list(other, ALL).items()).isEmpty();
        refusal(NOT_FOUND, () -> tokens.remove(other, usual.id()));
        refusal(INVALID, () -> tokens.make(chief, "late", VIEWER, rig.now));
        refusal(INVALID, () -> tokens.make(chief, "for ever", VIEWER, Instant.MAX));

        rig.pass(Duration.ofSeconds(60));
        assertThat(cad.get()).isEmpty();
        assertThat(logger.get()).isPresent();
        tokens.remove(chief, usual.id());
        assertThat(logger.get()).isEmpty();
    }

    @Test
    void eachChangeIsInTheTrailOfItsAgency() {
        Caller chief = rig.add("chief", Role.ADMINISTRATOR, "fire");
        Caller police = rig.add("inspector", Role.ADMINISTRATOR, "police");
        accounts().add(chief, "watch", PASSWORD, VIEWER);
        accounts().change(chief, "watch", before -> new Rights(Role.DISPATCHER, "fire", false), PASSWORD, null);
        rig.logIn("watch");
        accounts().remove(chief, "watch", false);

        assertThat(rig.audit(chief, "WATCH"))
                .containsExactly(
                        "chief|account.add|watch|viewer of fire",
                        "chief|account.change|watch|new password; from viewer of fire to dispatcher of fire",
                        "watch|session.open|watch|from 192.0.2.1",
                        "chief|account.remove|watch|dispatcher of fire");
        assertThat(rig.audit(police, "watch")).isEmpty();
    }

    private Accounts accounts() {
        return rig.access.accounts();
    }
}
