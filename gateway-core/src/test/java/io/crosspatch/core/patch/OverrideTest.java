package io.crosspatch.core.patch;

import static io.crosspatch.core.patch.PatchDriver.claim;
import static io.crosspatch.core.patch.PatchDriver.mayday;
import static io.crosspatch.core.patch.PatchDriver.permitted;
import static io.crosspatch.core.patch.PatchDriver.spec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Command.Transmit.Way;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.identity.Permission;
import org.junit.jupiter.api.Test;

/** Override, losing audio, dual floor, and two arbiters who each grant a talker. */
class OverrideTest {
    private static final Claim CHIEF = permitted("chief", 20, Permission.OVERRIDE);

    private PatchDriver patch = new PatchDriver();

    @Test
    void permissionOverridesAnEqualWhoLacksItButNotOneWhoHasIt() {
        LegId site = patch.hosted("site");
        patch.join(site, patch.remote("phones"));
        patch.request(site, claim("plain"), true);
        patch.request(site, permitted("first", 8, Permission.OVERRIDE), true);
        patch.request(site, permitted("second", 8, Permission.OVERRIDE), true);
        assertThat(patch.notices(Notice.FloorWon.class))
                .extracting(won -> won.talker().toString())
                .containsExactly("plain", "first");
    }

    @Test
    void anOverridersFirstRequestInsistsOnlyWhereATalkerMustGiveWay() {
        LegId radios = patch.remote("radios");
        LegId phones = patch.remote("phones");
        LegId chief = patch.member("chief");
        patch.join(radios, phones, chief);
        patch.talk(radios, claim("radio"));
        patch.play();
        patch.advance(5_000);
        patch.request(chief, CHIEF, true);
        assertThat(patch.play())
                .extracting(Command.Transmit::leg, order -> order.is(Way.INSISTING))
                .containsExactly(tuple(radios, true), tuple(phones, false));
    }

    @Test
    void anOverrideThatEndsBeforeASlowStationHasKeyedIsStillSentThere() {
        LegId station = patch.remote("station", Trait.KEYS_UNASKED);
        LegId chief = patch.member("chief");
        patch.join(station, chief);
        patch.talk(station, claim("radio"));
        patch.play();
        patch.advance(5_000);
        OverId override = patch.request(chief, CHIEF, true);
        patch.advance(900);
        patch.release(override);
        patch.advance(100);

        assertThat(patch.take(Command.StopTransmit.class))
                .extracting(Command.StopTransmit::leg)
                .doesNotContain(station);
        assertThat(patch.notices(Notice.LegNews.class))
                .noneMatch(news -> news.toString().contains("would not give"));
    }

    @Test
    void losingAudioReachesThosePermittedAndNobodyElse() {
        LegId site = patch.hosted("site");
        LegId permitted = patch.member("permitted", Trait.SECOND_STREAM, Trait.HEARS_LOSING_AUDIO);
        LegId monitor = patch.remote("monitor", Trait.ONLY_LOSING_AUDIO);
        LegId chief = patch.member("chief", Trait.SECOND_STREAM);
        patch.join(site, permitted, monitor, chief, patch.remote("radios"));
        OverId radio = patch.request(site, claim("radio"), true);
        assertThat(patch.play()).extracting(Command.Transmit::leg).doesNotContain(monitor);

        patch.request(chief, CHIEF, true);
        assertThat(patch.take(Command.Demote.class)).containsExactly(new Command.Demote(radio, true));
        assertThat(patch.play())
                .filteredOn(order -> order.over().equals(radio))
                .extracting(Command.Transmit::leg, order -> order.is(Way.ASIDE), Command.Transmit::fromStart)
                .containsExactly(tuple(permitted, true, false), tuple(monitor, false, false));
    }

    @Test
    void losingAudioStopsWhenItsTalkerGetsTheFloorBack() {
        LegId site = patch.hosted("site");
        LegId chief = patch.member("chief", Trait.SECOND_STREAM, Trait.HEARS_LOSING_AUDIO);
        patch.join(site, chief);
        OverId radio = patch.request(site, claim("radio"), true);
        patch.play();
        OverId override = patch.request(chief, CHIEF, true);
        patch.play();
        patch.commands.clear();

        patch.release(override);
        assertThat(patch.commands)
                .filteredOn(Command.ToLeg.class::isInstance)
                .containsExactly(
                        new Command.Restore(radio),
                        new Command.StopTransmit(chief, radio),
                        new Command.Transmit(chief, radio, claim("radio"), false, null));
    }

    @Test
    void whoeverOverheardALoserIsNotPlayedItsStartAgainWhenItWins() {
        LegId site = patch.hosted("site");
        LegId supervisor = patch.member("supervisor", Trait.SECOND_STREAM, Trait.HEARS_LOSING_AUDIO);
        LegId alice = patch.member("alice");
        patch.join(site, supervisor, alice);
        OverId winner = patch.talk(site, claim("winner"));
        patch.talk(site, claim("loser"));
        patch.play();
        patch.finish(winner, supervisor, alice);
        assertThat(patch.play())
                .extracting(Command.Transmit::leg, Command.Transmit::fromStart)
                .containsExactly(tuple(supervisor, false), tuple(alice, true));
    }

    @Test
    void aUserWithALegInTwoTiedPatchesIsNotSentTheirOwnVoiceNorTakenForAnEcho() {
        LegId tie = patch.remote("regroup", Trait.TIE);
        LegId desk = patch.add(LegSpec.ofUser(
                new LegId(tie.system(), "desk"),
                LegSpec.Arbiter.HOSTED,
                claim("desk").talker().identity()));
        patch.join(tie, desk);
        patch.release(patch.talk(tie, claim("desk")));
        assertThat(patch.take(Command.Transmit.class)).isEmpty();
        patch.request(desk, claim("desk"), true);
        assertThat(patch.take(Command.Grant.class)).hasSize(1);
    }

    @Test
    void anEmergencyThatGaveWayToARegroupsBriefChoiceIsHeardAgainBeforeALesserTalker() {
        LegId radios = patch.remote("radios");
        LegId phones = patch.remote("phones");
        LegId regroup = patch.remote("regroup", Trait.TIE, Trait.SUPERIOR);
        patch.join(radios, phones, regroup);
        OverId emergency = patch.talk(radios, mayday("trapped"));
        patch.play();
        patch.advance(5_000);
        patch.talk(phones, claim("chatter"));

        patch.send(new Event.EmergencyDeclared(regroup, mayday("elsewhere")));
        OverId choice = patch.talk(regroup, mayday("elsewhere"));
        patch.advance(10);
        patch.release(choice);
        patch.advance(100);

        assertThat(patch.notices(Notice.FloorWon.class))
                .extracting(Notice.FloorWon::over)
                .containsExactly(emergency, choice, emergency);
    }

    @Test
    void aTalkerWhomItsOwnArbiterMarksAsLosingGivesWayButALoneOneDoesNot() {
        LegId radios = patch.remote("radios");
        patch.join(radios, patch.member("alice"));
        OverId first = patch.talk(radios, claim("first"));
        patch.send(new Event.OverMarked(first, true));
        assertThat(patch.take(Command.Demote.class)).isEmpty();
        OverId second = patch.talk(radios, claim("second"));
        assertThat(patch.notices(Notice.FloorWon.class))
                .extracting(Notice.FloorWon::over)
                .containsExactly(first, second);
    }

    @Test
    void withDualFloorTheOverriddenPhoneIsLeftTalkingAndGetsTheFloorBack() {
        patch = new PatchDriver(new PatchRules.Policy(Protection.CLEAR, true, false, false, 5_000, true, 0));
        LegId alice = patch.member("alice");
        LegId chief = patch.member("chief");
        patch.send(new Event.CallRequested(alice, claim("alice")));
        patch.join(chief, alice);
        OverId first = patch.request(alice, claim("alice"), true);
        patch.play();
        OverId override = patch.request(chief, CHIEF, true);
        assertThat(patch.take(Command.Revoke.class)).isEmpty();
        assertThat(patch.take(Command.Grant.class))
                .extracting(Command.Grant::dual)
                .containsExactly(false, true);
        assertThat(patch.play())
                .extracting(Command.Transmit::leg, order -> order.is(Way.DUAL))
                .containsExactly(tuple(alice, true));
        patch.finish(override, alice);
        assertThat(patch.take(Command.Restore.class)).containsExactly(new Command.Restore(first));
    }

    @Test
    void ofTwoWhoKeyTogetherTheFirstIsHeardEverywhereIfTheOthersArbiterGivesWay() {
        Race race = new Race();
        assertThat(patch.play())
                .extracting(Command.Transmit::over, order -> order.is(Way.INSISTING))
                .containsExactly(tuple(race.first, true));
        patch.advance(5_000);
        assertThat(patch.notices(Notice.FloorWon.class)).hasSize(1);
    }

    @Test
    void ifThatArbiterRefusesItsOwnTalkerIsHeardEverywhereFromTheFirstWord() {
        Race race = new Race();
        patch.take(Command.Transmit.class);
        patch.send(new Event.TransmitRefused(race.radios, race.first, "denied", true));
        assertThat(patch.take(Command.Transmit.class))
                .extracting(
                        Command.Transmit::leg,
                        Command.Transmit::over,
                        Command.Transmit::fromStart,
                        order -> order.is(Way.INSISTING))
                .containsExactly(tuple(race.phones, race.second, true, true));
    }

    @Test
    void ifNeitherArbiterGivesWayTheFloorChangesHandsOnlyOnce() {
        Race race = new Race();
        patch.advance(20_000);
        assertThat(patch.notices(Notice.FloorWon.class))
                .extracting(Notice.FloorWon::over)
                .containsExactly(race.first, race.second);
        assertThat(patch.notices(Notice.LegNews.class))
                .filteredOn(Notice.LegNews::trouble)
                .extracting(Notice.LegNews::leg)
                .containsExactly(race.phones);
    }

    @Test
    void aTalkerWhoKeysLaterWithoutPermissionNeverTakesThePatchsFloor() {
        LegId phones = patch.remote("phones");
        LegId radios = patch.remote("radios");
        patch.join(phones, radios);
        OverId first = patch.talk(phones, claim("first"));
        patch.send(new Event.TransmitRefused(radios, first, "denied", true));
        patch.advance(1_000);
        patch.talk(radios, claim("second").withLevel(30));
        patch.advance(10_000);
        assertThat(patch.notices(Notice.FloorWon.class)).hasSize(1);
        assertThat(patch.take(Command.Transmit.class)).noneMatch(order -> order.is(Way.INSISTING));
    }

    @Test
    void aLegThatIsNotEncryptedAsThePatchRequiresIsNeitherCalledNorHeard() {
        patch = new PatchDriver(PatchRules.Policy.USUAL.protectedBy(Protection.TERMINATED));
        LegId secure = patch.add(
                spec("secure", LegSpec.Arbiter.REMOTE, LegSpec.Party.GROUP).protectedBy(Protection.TERMINATED));
        LegId clear = patch.remote("clear", Trait.SECOND_STREAM, Trait.HEARS_LOSING_AUDIO);
        patch.join(secure, clear);
        patch.talk(secure, claim("secret"));
        patch.talk(secure, claim("loser"));
        OverId leak = patch.talk(clear, claim("open"));
        assertThat(patch.take(Command.Transmit.class)).isEmpty();
        assertThat(patch.take(Command.Revoke.class)).containsExactly(new Command.Revoke(leak, Cause.UNPROTECTED));
    }

    private final class Race {
        final LegId phones = patch.remote("phones");
        final LegId radios = patch.remote("radios");
        final OverId first;
        final OverId second;

        Race() {
            patch.join(phones, radios);
            first = patch.talk(phones, claim("first"));
            patch.take(Command.Transmit.class);
            patch.advance(5);
            second = patch.talk(radios, claim("second"));
        }
    }
}
