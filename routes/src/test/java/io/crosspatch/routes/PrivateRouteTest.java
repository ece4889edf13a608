package io.crosspatch.routes;

import static io.crosspatch.routes.Town.PHONES;
import static io.crosspatch.routes.Town.RADIOS;
import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.adapter.Services;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.PrivateCall;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Terms;
import io.crosspatch.core.call.Terms.Commencement;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.patch.PrivatePolicy;
import io.crosspatch.core.time.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the rule book connects a private call. */
class PrivateRouteTest {
    private final Town town = new Town(
            List.of(
                    user(
                            "chief",
                            "1",
                            20,
                            Permissions.DEFAULT.with(Permission.FORCE_ANSWER, true),
                            User.Answering.AS_ASKED),
                    user(
                            "barred",
                            "2",
                            8,
                            Permissions.DEFAULT.with(Permission.CALL_PRIVATELY, false),
                            User.Answering.AS_ASKED),
                    user("manual", "3", 8, Permissions.DEFAULT, User.Answering.MANUAL),
                    user("automatic", "4", 8, Permissions.DEFAULT, User.Answering.AUTOMATIC)),
            new Random(1),
            0);

    /** Gives the rule book's refusals. */
    static List<Failure> call(Town town, SystemId system, String from, String to, Terms terms, Protection asked) {
        List<Failure> refusals = new ArrayList<>();
        Claim caller = Claim.heard(new Identity(system.kind(), from), Urgency.NORMAL);
        town.gateway.call(
                new PrivateCall(system, caller, new Identity(system.kind(), to), terms, asked),
                new Services.Caller<>() {
                    @Override
                    public void refuse(Failure failure, String reason) {
                        refusals.add(failure);
                    }

                    @Override
                    public Attachment attach(Protection protection, PatchPort patch, Scheduler thread) {
                        FakeLeg leg = town.add(
                                LegSpec.ofUser(new LegId(system, from), LegSpec.Arbiter.HOSTED, null)
                                        .protectedBy(protection),
                                patch);
                        leg.publish(id -> new Event.CallRequested(id, caller));
                        return leg;
                    }
                });
        town.settle();
        return refusals;
    }

    @AfterEach
    void close() {
        town.close();
        assertThat(town.faults).noneMatch(fault -> fault.startsWith("INTERNAL"));
    }

    @Test
    void anUnlistedRadioIsCalledByItsStandInCanCallBackAndLeavesNothingBehind() {
        town.start(PrivatePolicy.Encryption.AS_ASKED);
        call(town, PHONES, "alice", "radio:7", Terms.USUAL, Protection.CLEAR);
        Identity lent = town.leg("radios/7").got(Command.Join.class).get(0).name();
        town.leg("phones/alice").publish(leg -> new Event.LegLeft(leg, "hung up", true));
        town.settle();
        assertThat(town.legs).isEmpty();
        assertThat(town.clock.isIdle()).isTrue();

        call(town, RADIOS, "7", lent.address(), Terms.USUAL, Protection.CLEAR);
        town.leg("radios/7").talk("7");
        assertThat(town.onAir()).containsExactly("phones/alice 7");
    }

    @ParameterizedTest
    @CsvSource({
        "AUTOMATIC, radio:7, 7, AUTOMATIC",
        "MANUAL, radio:7, 7, MANUAL",
        "AUTOMATIC, manual, 3, MANUAL",
        "MANUAL, automatic, 4, AUTOMATIC",
        "FORCED, manual, 3, FORCED"
    })
    void theCalledUsersPreferenceWinsUnlessTheAnswerIsForced(
            Commencement asked, String to, String radio, Commencement used) {
        town.start(PrivatePolicy.Encryption.AS_ASKED);
        call(town, PHONES, "chief", to, Terms.USUAL.with(asked), Protection.CLEAR);
        assertThat(town.leg("radios/" + radio).got(Command.Join.class))
                .extracting(join -> join.terms().commencement())
                .containsExactly(used);
    }

    @ParameterizedTest
    @CsvSource({
        "barred, radio:7, MANUAL, CLEAR, AS_ASKED, NOT_PERMITTED",
        "alice, radio:7, FORCED, CLEAR, AS_ASKED, FORCED_ANSWER_NOT_PERMITTED",
        "alice, bob, MANUAL, CLEAR, AS_ASKED, UNKNOWN_USER",
        "chief, chief, MANUAL, CLEAR, AS_ASKED, BUSY",
        "alice, radio:7, MANUAL, END_TO_END_IMBE, CLEAR, ENCRYPTION_REFUSED",
        "alice, radio:7, MANUAL, CLEAR, TERMINATED, ENCRYPTION_REQUIRED",
        "alice, radio:7, MANUAL, TERMINATED, END_TO_END, ENCRYPTION_REQUIRED"
    })
    void aCallThatMayNotBeMadeIsRefusedWithItsReason(
            String from,
            String to,
            Commencement mode,
            Protection asked,
            PrivatePolicy.Encryption policy,
            Failure failure) {
        town.start(policy);
        assertThat(call(town, PHONES, from, to, Terms.USUAL.with(mode), asked)).containsExactly(failure);
        assertThat(town.legs).isEmpty();
        assertThat(town.faults).singleElement().asString().contains(failure.words());
    }

    @Test
    void ofTwoCallsThatCrossTheHigherGoesOnOrElseTheFirst() {
        town.start(PrivatePolicy.Encryption.AS_ASKED);
        call(town, PHONES, "manual", "automatic", Terms.USUAL, Protection.CLEAR);
        assertThat(call(town, RADIOS, "4", "3", Terms.USUAL, Protection.CLEAR)).containsExactly(Failure.COLLISION);

        call(town, RADIOS, "7", "1", Terms.USUAL, Protection.CLEAR);
        FakeLeg first = town.leg("radios/7");
        assertThat(call(town, PHONES, "chief", "radio:7", Terms.USUAL, Protection.CLEAR))
                .isEmpty();
        assertThat(first.got(Command.Leave.class)).hasSize(1);
    }

    private static User user(String phone, String radio, int level, Permissions permissions, User.Answering answering) {
        return new User(
                phone,
                Map.of(PHONES, new Identity("phone", phone), RADIOS, new Identity("radio", radio)),
                level,
                null,
                permissions,
                answering,
                Owners.EVERYONE);
    }
}
