package io.crosspatch.control.agency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.control.testing.Yaml;
import io.crosspatch.core.identity.Owners;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgenciesTest {
    private final Agencies agencies = Agencies.read(Yaml.of("""
            agencies:
              fire: {shares: {ems: dispatcher, police: viewer}}
              ems: {shares: {police: administrator}}
              police: {shares: {utility: viewer}}
              utility:
            """).top());

    @ParameterizedTest
    @CsvSource({
        // The caller's role and agency, the owners, and the highest role that the caller has over it.
        "ADMINISTRATOR, , fire, ADMINISTRATOR",
        "ADMINISTRATOR, , , ADMINISTRATOR",
        "VIEWER, , fire, VIEWER",
        "ADMINISTRATOR, fire, fire, ADMINISTRATOR",
        "ADMINISTRATOR, fire, , DISPATCHER",
        "VIEWER, fire, , VIEWER",
        "ADMINISTRATOR, ems, fire, DISPATCHER",
        "VIEWER, ems, fire, VIEWER",
        "ADMINISTRATOR, police, fire, VIEWER",
        "ADMINISTRATOR, police, fire ems, ADMINISTRATOR",
        // Sharing goes one way, and is not passed on.
        "ADMINISTRATOR, fire, ems, ",
        "ADMINISTRATOR, utility, fire, "
    })
    void aShareGivesTheLesserOfItsRoleAndTheCallersOwn(Role role, String agency, String owners, Role highest) {
        Caller caller = agencies.caller("watch", role, agency, false);
        Owners thing = owners == null ? Owners.EVERYONE : Owners.of(owners.split(" "));

        for (Role needed : Role.values()) {
            assertThat(caller.may(needed, thing))
                    .as("%s", needed)
                    .isEqualTo(highest != null && highest.includes(needed));
        }
    }

    @Test
    void whatCannotBeSeenIsSaidNotToExist() {
        Caller police = agencies.caller("watch", Role.DISPATCHER, "police", false);

        assertThatThrownBy(() -> police.require(Role.DISPATCHER, Owners.of("utility"), "patch 'grid'"))
                .hasMessage("there is no patch 'grid'");
        assertThatThrownBy(() -> police.require(Role.DISPATCHER, Owners.of("fire"), "patch 'fire'"))
                .hasMessage("patch 'fire' is not your agency's to change");
    }

    @Test
    void whatACallerMakesStaysWithinTheirReach() {
        Caller fire = agencies.caller("watch", Role.DISPATCHER, "fire", false);

        assertThat(agencies.ownersFor(fire, List.of(), Role.DISPATCHER)).isEqualTo(Owners.of("fire"));
        assertThat(agencies.ownersFor(Caller.LOCAL, null, Role.DISPATCHER)).isEqualTo(Owners.EVERYONE);
        assertThat(agencies.ownersFor(fire, List.of("fire", "police"), Role.DISPATCHER))
                .isEqualTo(Owners.of("fire", "police"));
        assertThatThrownBy(() -> agencies.ownersFor(fire, List.of("police"), Role.DISPATCHER))
                .hasMessageContaining("your own agency");
        assertThatThrownBy(() -> agencies.ownersFor(fire, List.of("fire", "navy"), Role.DISPATCHER))
                .hasMessageContaining("no agency called 'navy'");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'fire,ems': {}} | cannot name an agency
            {fire: {shares: {esm: viewer}}, ems: {}} | did you mean 'ems'?
            {fire: {shares: {ems: all}}, ems: {}} | one of viewer, dispatcher, administrator
            {fire: {share: {}}} | did you mean 'shares'?
            """)
    void aMistakeIsNamed(String text, String complaint) {
        Yaml yaml = Yaml.of("agencies: " + text);
        Agencies.read(yaml.top());

        assertThat(yaml.complaints()).singleElement().asString().contains(complaint);
    }
}
