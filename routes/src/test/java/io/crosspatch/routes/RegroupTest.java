package io.crosspatch.routes;

import static io.crosspatch.routes.Town.PHONES;
import static io.crosspatch.routes.Town.RADIOS;
import static io.crosspatch.routes.Town.RULES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.crosspatch.core.adapter.Gathering;
import io.crosspatch.core.adapter.IncomingOver;
import io.crosspatch.core.adapter.Services;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Consoles;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Marks;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.patch.PrivatePolicy;
import io.crosspatch.core.regroup.RegroupBook;
import io.crosspatch.core.regroup.RegroupException;
import io.crosspatch.core.regroup.RegroupException.Reason;
import io.crosspatch.core.regroup.RegroupRequest;
import io.crosspatch.core.regroup.RegroupRequest.Group;
import io.crosspatch.core.regroup.RegroupRequest.Member;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.VoiceFrame;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Regroups and announcement patches, whose parts run on different threads. */
class RegroupTest {
    private static final Permissions ALL = new Permissions(Set.of(Permission.values()));
    private static final VoiceFrame WORD = VoiceFrame.speech(new byte[] {1});

    private final Random random = new Random(3);
    private final Town town =
            new Town(List.of(new User("Chief", Map.of(PHONES, new Identity("phone", "chief")), 20, ALL)), random, 5);

    @BeforeEach
    void open() {
        List.of("fire", "police", "medic").forEach(name -> town.patch(name, RULES, false));
        town.patch("secret", RULES.with(RULES.policy().protectedBy(Protection.END_TO_END_IMBE)), false);
        town.patch(
                "all", RULES.with(new PatchRules.Policy(Protection.CLEAR, false, true, false, 5_000, true, 0)), true);
        town.patch(
                "patient",
                RULES.with(new PatchRules.Policy(Protection.CLEAR, false, false, false, 5_000, true, 0)),
                false);
        town.putUnder("all", "fire");
        town.putUnder("all", "police");
        town.start(PrivatePolicy.Encryption.AS_ASKED);
    }

    @AfterEach
    void close() {
        town.close();
        assertThat(town.faults).noneMatch(fault -> fault.startsWith("INTERNAL"));
    }

    @Test
    void aRegroupJoinsWholePatchesAndLoneGroupsAndTearingItDownRestoresThem() {
        IncomingOver over = town.leg("radios/fire").talk("engine");
        over.frame(WORD);
        create("storm", group(PHONES, "fire"), group(RADIOS, "police"), group(RADIOS, "roads"));
        assertThat(town.onAir())
                .containsExactly(
                        "phones/fire engine", "phones/police engine", "radios/police engine", "radios/roads engine");
        assertThat(town.leg("radios/roads").frames).containsExactly(WORD);

        town.ask(outcome -> town.gateway.regroups().remove("storm", outcome));
        assertThat(town.onAir()).containsExactly("phones/fire engine");
        assertThat(town.legs).doesNotContainKey("radios/roads");
        assertThat(town.leg("phones/fire").got(Command.Transmit.class)).hasSize(1);
        assertThat(town.gateway.regroups().list()).isEmpty();
    }

    @Test
    void aPartThatOnlyListensIsNotHeardButKeepsItsOwnConversation() {
        create("storm", group(PHONES, "fire"), new Group(PHONES, "medic", true));
        IncomingOver medic = town.leg("radios/medic").talk("ambulance");
        town.settle();
        assertThat(town.onAir()).containsExactly("phones/medic ambulance");
        medic.end("let go");
        town.leg("radios/fire").talk("engine");
        town.settle();
        assertThat(town.onAir()).containsExactly("phones/fire engine", "phones/medic engine", "radios/medic engine");
    }

    @Test
    void anEmergencyReachesEveryPartAndGoesWithTheRegroupExceptWhereItBegan() {
        create("storm", group(PHONES, "fire"), group(PHONES, "medic"));
        declare("radios/fire", "engine");
        assertThat(town.leg("radios/medic").state).isEqualTo(Urgency.EMERGENCY);
        assertThat(town.leg("phones/medic").got(Command.Alert.class))
                .extracting(alert -> alert.name().address())
                .containsExactly("radio:engine");

        town.ask(outcome -> town.gateway.regroups().remove("storm", outcome));
        assertThat(town.leg("radios/medic").state).isEqualTo(Urgency.NORMAL);
        assertThat(town.leg("phones/fire").state).isEqualTo(Urgency.EMERGENCY);
    }

    @Test
    void anEmergencyOnTheRegroupsOwnLegStandsInEveryPartAfterItUntilItTimesOut() {
        create("storm", group(PHONES, "fire"), group(PHONES, "roads"));
        declare("phones/roads", "alice");
        town.ask(outcome -> town.gateway.regroups().remove("storm", outcome));
        assertThat(town.leg("radios/fire").state).isEqualTo(Urgency.EMERGENCY);
        town.clock.advance(RULES.policy().emergencyTimeoutMs());
        assertThat(town.leg("radios/fire").state).isEqualTo(Urgency.NORMAL);
    }

    @Test
    void anEmergencyInAPartThatOnlyListensIsHeardByAllAndOnlyItsOwnPatchTimesItOut() {
        create("storm", group(PHONES, "fire"), new Group(PHONES, "patient", true));
        declare("radios/patient", "ambulance");
        IncomingOver over = town.leg("radios/patient").talk("ambulance");
        town.settle();
        assertThat(town.onAir()).contains("radios/fire ambulance");
        over.end("let go");
        town.clock.advance(2 * RULES.policy().emergencyTimeoutMs());
        assertThat(List.of(town.leg("radios/fire").state, town.leg("phones/patient").state))
                .containsOnly(Urgency.EMERGENCY);
    }

    @Test
    void anEmergencyInARegroupOfLoneGroupsStandsWhenAReloadHasMadeItAgain() {
        create("storm", group(PHONES, "roads"), group(RADIOS, "parks"));
        declare("phones/roads", "alice");
        Operations.Needs needs =
                new Operations.Needs(Set.of(), Set.of(), Set.of(new RegroupBook.GroupKey("radio", "parks")));

        assertThat(town.gateway.pause(needs)).hasSize(1);
        town.await(town.gateway.makeWay(needs));
        town.gateway.resume();
        create("storm", group(PHONES, "roads"), group(RADIOS, "parks"));

        assertThat(town.leg("radios/parks").state).isEqualTo(Urgency.EMERGENCY);
    }

    @Test
    void anEmergencyThatIsAnnouncedToOnePartDoesNotCancelTheImminentPerilOfAnother() {
        create("storm", group(PHONES, "fire"), group(PHONES, "medic"));
        FakeLeg medic = town.leg("radios/medic");
        medic.publish(leg -> new Event.EmergencyDeclared(leg, medic.claim("ambulance", Urgency.IMMINENT_PERIL)));
        town.settle();

        declare("phones/all", "chief");

        assertThat(town.leg("radios/fire").state).isEqualTo(Urgency.EMERGENCY);
        assertThat(medic.state).isEqualTo(Urgency.IMMINENT_PERIL);
    }

    @Test
    void anUnnamedEmergencyDoesNotEndWithSomeoneElses() {
        create("storm", group(PHONES, "fire"), group(PHONES, "medic"));
        declare("radios/fire", null);
        declare("phones/fire", "alice");
        FakeLeg phones = town.leg("phones/fire");
        phones.publish(leg -> new Event.EmergencyCancelled(leg, phones.claim("alice", Urgency.EMERGENCY)));
        town.settle();
        assertThat(town.leg("radios/medic").state).isEqualTo(Urgency.EMERGENCY);
    }

    @Test
    void theOperatorsAllClearOnOnePartEndsTheEmergencyEverywhere() {
        create("storm", group(PHONES, "fire"), group(PHONES, "medic"));
        declare("radios/fire", "engine");
        assertThat(town.leg("radios/medic").state).isEqualTo(Urgency.EMERGENCY);
        town.allClear("medic");
        assertThat(town.legs.values()).allMatch(leg -> leg.state == Urgency.NORMAL);
    }

    @ParameterizedTest
    @ValueSource(strings = {"fire", "regroup storm"})
    void aTalkerWhomADispatcherEndsIsHeardNowhereAndTheNextIsHeardEverywhere(String board) {
        create("storm", group(PHONES, "fire"), group(PHONES, "medic"));
        town.leg("radios/fire").talk("stuck");

        endTalkerOn(board);

        assertThat(town.onAir()).isEmpty();
        town.leg("phones/medic").talk("alice");
        town.settle();
        assertThat(town.onAir()).contains("phones/fire alice", "radios/medic alice");
    }

    @Test
    void theDispatcherOfOnePartEndsAnotherPartsTalkerOnlyInTheirOwn() {
        create("storm", group(PHONES, "fire"), group(PHONES, "medic"), group(PHONES, "police"));
        town.leg("radios/fire").talk("engine");

        endTalkerOn("medic");

        assertThat(town.onAir()).containsExactly("phones/fire engine", "phones/police engine", "radios/police engine");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fire", "medic", "regroup storm"})
    void aConsoleOverridesATalkerThroughoutTheRegroupWhereverItIs(String board) {
        create("storm", group(PHONES, "fire"), group(PHONES, "medic"));
        town.leg("radios/fire").talk("engine");
        Identity account = new Identity(Consoles.KIND, "dana");
        User dana = new User(
                "dana",
                Map.of(Consoles.SYSTEM, account),
                null,
                Marks.DISPATCHER,
                Permissions.DEFAULT.with(Permission.OVERRIDE, true),
                User.Answering.AS_ASKED,
                Owners.EVERYONE);
        Claim claim = Claim.heard(null, Urgency.NORMAL)
                .withTalker(new Talker(account, dana))
                .withMarks(Marks.NONE.withParticipantType(Marks.DISPATCHER));
        LegSpec console = LegSpec.ofUser(new LegId(Consoles.SYSTEM, "desk"), LegSpec.Arbiter.HOSTED, account);
        town.await(town.inService(board).attach(Set.of(), 0, (port, thread) -> town.add(console, port)));

        town.leg("console/desk").talk(claim);
        town.settle();

        assertThat(town.onAir())
                .contains("phones/fire dana", "phones/medic dana", "radios/medic dana")
                .noneMatch(line -> line.endsWith("engine"));
    }

    @Test
    void aPermittedUserInOnePartCancelsAnEmergencyInAnother() {
        create("storm", group(PHONES, "fire"), group(PHONES, "medic"));
        FakeLeg desk = town.leg("phones/medic");
        declare("radios/fire", "engine");
        desk.publish(leg -> new Event.EmergencyCancelled(leg, desk.claim("chief", Urgency.EMERGENCY)));
        town.settle();
        assertThat(town.legs.values()).allMatch(leg -> leg.state == Urgency.NORMAL);
        assertThat(town.leg("phones/fire").got(Command.Alert.class))
                .extracting(Command.Alert::standing)
                .containsExactly(true, false);
        assertThat(desk.got(Command.Alert.class))
                .extracting(Command.Alert::standing)
                .containsExactly(true, false);
    }

    @Test
    void anAnnouncementTakesOverTheGroupsBeneathOnceEachEvenIfTheyAreRegrouped() {
        create("storm", group(PHONES, "fire"), group(PHONES, "police"));
        town.leg("radios/fire").talk("engine");
        town.settle();
        IncomingOver announcement = town.leg("phones/all").talk("chief");
        announcement.frame(WORD);
        town.settle();
        assertThat(town.onAir())
                .containsExactly(
                        "phones/fire chief",
                        "phones/police chief",
                        "radios/all chief",
                        "radios/fire chief",
                        "radios/police chief");
        announcement.end("let go");
        town.settle();
        assertThat(town.leg("radios/police").frames).containsExactly(WORD);
        assertThat(town.onAir()).containsExactly("phones/fire engine", "phones/police engine", "radios/police engine");
    }

    @Test
    void usersGetPrivateLegsFromTheRegroupsOwnIdWhichTheyCanCallBack() {
        List<Member> users = List.of(
                new Member(PHONES, new Identity("phone", "alice"), false),
                new Member(PHONES, new Identity("phone", "radio:7"), false));
        town.ask(outcome -> town.gateway.regroups().create(new RegroupRequest("search", List.of(), users), outcome));
        town.leg("phones/alice").talk("alice").end("let go");
        town.clock.advance(2 * RULES.hangMs());
        Identity regroup = town.leg("radios/7").got(Command.Join.class).get(0).name();
        assertThat(regroup)
                .isNotEqualTo(
                        town.leg("radios/7").got(Command.Transmit.class).get(0).name());

        assertThat(PrivateRouteTest.call(town, RADIOS, "8", regroup.address(), Terms.USUAL, Protection.CLEAR))
                .containsExactly(Failure.UNKNOWN_USER);
        assertThat(PrivateRouteTest.call(town, RADIOS, "7", regroup.address(), Terms.USUAL, Protection.CLEAR))
                .isEmpty();
        town.leg("radios/7").talk("7");
        assertThat(town.onAir()).containsExactly("phones/alice 7");
    }

    @Test
    void aSystemThatGathersItsUsersGivesThemOneLegExceptThoseLeftOutOrOnlyListening() {
        town.radiosGather = true;
        List<Member> users = List.of(
                new Member(PHONES, new Identity("phone", "alice"), false),
                new Member(RADIOS, new Identity("radio", "7"), false),
                new Member(RADIOS, new Identity("radio", "8"), false),
                new Member(RADIOS, new Identity("radio", "9"), true));
        town.ask(outcome -> town.gateway.regroups().create(new RegroupRequest("search", List.of(), users), outcome));
        assertThat(town.gatherings).hasSize(1);
        Gathering gathering = town.gatherings.get(0);
        assertThat(gathering.users()).extracting(Identity::address).containsExactly("7", "8");

        town.leg("phones/alice").talk("alice");
        town.settle();
        assertThat(town.onAir()).containsExactly("radios/9 alice", "radios/gathered alice");

        gathering.leftOut().accept(new Identity("radio", "8"));
        town.settle();
        assertThat(town.onAir()).containsExactly("radios/8 alice", "radios/9 alice", "radios/gathered alice");

        town.ask(outcome -> town.gateway.regroups().remove("search", outcome));
        assertThat(town.legs).doesNotContainKeys("radios/8", "radios/9", "radios/gathered");
    }

    @Test
    void nothingNestsLoopsOrLeaksAndARefusalChangesNothing() {
        create("storm", group(PHONES, "fire"), group(RADIOS, "roads"));
        assertRefused(Reason.NAME_IN_USE, "storm", group(PHONES, "police"), group(PHONES, "medic"));
        assertRefused(Reason.ALREADY_REGROUPED, "b", group(RADIOS, "fire"), group(PHONES, "medic"));
        assertRefused(Reason.ALREADY_REGROUPED, "b", group(PHONES, "radio:roads"), group(PHONES, "medic"));
        assertRefused(Reason.ALREADY_REGROUPED, "b", group(PHONES, "all"), group(PHONES, "medic"));
        assertRefused(Reason.UNSUITABLE, "b", group(PHONES, "secret"), group(PHONES, "medic"));
        assertRefused(Reason.UNSUITABLE, "b", group(PHONES, "medic"), group(RADIOS, "medic"));
        assertRefused(Reason.UNKNOWN, "b", group(PHONES, "medic"), group(RADIOS, "no such group"));
        assertRefused(Reason.UNKNOWN, "b", group(PHONES, "medic"), group(new SystemId("other", "radio"), "roads"));
        create("b", group(PHONES, "police"), group(PHONES, "medic"));
    }

    @Test
    void aPeersUserNeedsPermission() {
        RegroupRequest request =
                new RegroupRequest("storm", List.of(group(PHONES, "fire"), group(PHONES, "medic")), List.of());
        assertThatThrownBy(() -> town.ask(outcome -> town.gateway.regroup(
                        new Services.Requester(PHONES, new Identity("phone", "alice")), request, outcome)))
                .hasMessageContaining("does not let alice regroup");
        town.ask(outcome ->
                town.gateway.regroup(new Services.Requester(PHONES, new Identity("phone", "chief")), request, outcome));
        assertThatThrownBy(() -> town.ask(
                        outcome -> town.gateway.endRegroup(new Services.Requester(PHONES, null), "storm", outcome)))
                .hasMessageContaining("does not let");
        assertThat(town.gateway.regroups().list()).containsExactly(request);
    }

    @Test
    void talkersWhoRaceInDifferentPatchesEndWithOneWinnerAndNoOverComesRoundAgain() {
        create("storm", group(PHONES, "fire"), group(PHONES, "police"), group(PHONES, "medic"));
        List<String> names = town.legs.keySet().stream()
                .filter(name -> name.matches(".*/(fire|police|medic)"))
                .sorted()
                .toList();
        for (int round = 0; round < 300; round++) {
            List<IncomingOver> overs = new ArrayList<>();
            List<String> order = new ArrayList<>(names);
            Collections.shuffle(order, random);
            for (String name : order.subList(0, 2 + random.nextInt(3))) {
                boolean chief = name.equals("phones/police") && random.nextBoolean();
                overs.add(town.leg(name).talk(chief ? "chief" : random.nextInt(5) == 0 ? null : name));
                town.clock.advance(random.nextInt(8));
            }
            while (!overs.isEmpty()) {
                town.settle();
                assertThat(town.onAir()).as("round %d", round).hasSize(names.size() - 1);
                assertThat(town.onAir().stream().map(line -> line.split(" ")[1]).distinct())
                        .as("round %d", round)
                        .hasSize(1);
                overs.remove(random.nextInt(overs.size())).end("let go");
            }
            town.clock.advance(2_000);
            assertThat(town.onAir()).isEmpty();
        }
    }

    private void endTalkerOn(String name) {
        town.settle();
        LivePatch<Scheduler> patch = town.inService(name);
        OverId over = town.await(patch.state()).talkers().get(0).over();
        town.await(patch.order(new Event.CutOff(new LegId(Consoles.SYSTEM, "dana"), over.serial())));
    }

    private void declare(String name, String initiator) {
        FakeLeg source = town.leg(name);
        source.publish(leg -> new Event.EmergencyDeclared(leg, source.claim(initiator, Urgency.EMERGENCY)));
        town.settle();
    }

    private void assertRefused(Reason reason, String name, Group... groups) {
        Set<String> before = Set.copyOf(town.legs.keySet());
        assertThatThrownBy(() -> create(name, groups))
                .isInstanceOfSatisfying(
                        RegroupException.class,
                        refusal -> assertThat(refusal.reason()).isEqualTo(reason));
        assertThat(town.legs.keySet()).isEqualTo(before);
    }

    private void create(String name, Group... groups) {
        town.ask(outcome ->
                town.gateway.regroups().create(new RegroupRequest(name, List.of(groups), List.of()), outcome));
    }

    private static Group group(SystemId system, String address) {
        return new Group(system, address, false);
    }
}
