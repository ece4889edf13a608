package io.crosspatch.routes;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.call.Cause;
import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.OverId;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.identity.Directory;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.patch.Patch;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.priority.PriorityTable;
import io.crosspatch.core.testing.FakePatch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The routes between two made-up technologies, which shows that they know nothing of any real one. */
class RuleBookTest {
    private static final SystemId PHONES = new SystemId("phones", "phone");
    private static final SystemId RADIOS = new SystemId("radios", "radio");
    private static final LegId PHONE = new LegId(PHONES, "group");
    private static final LegId RADIO = new LegId(RADIOS, "group");

    private final CamelContext camel = new DefaultCamelContext();
    private final FakePatch fake = new FakePatch();
    private final List<Command.ToLeg> commands = new ArrayList<>();
    private final List<Fault> faults = new CopyOnWriteArrayList<>();
    private final Semaphore log = new Semaphore(Integer.MAX_VALUE);
    private final CompletableFuture<Notice.Distress> distress = new CompletableFuture<>();
    private LegAdapter phoneAdapter = commands::add;
    private PatchPort port;

    @BeforeEach
    void connect() {
        camel.start();
        List<User> roster = List.of(
                new User(
                        "Chief",
                        Map.of(PHONES, phone("chief"), RADIOS, new Identity("radio", "1")),
                        20,
                        Permissions.DEFAULT.with(Permission.OVERRIDE, true)),
                new User(
                        "Trainee",
                        Map.of(PHONES, phone("trainee")),
                        8,
                        Permissions.DEFAULT.with(Permission.TALK, false)));
        Directory directory = new Directory(
                roster, Map.of(RADIOS, new Naming.Pool("radio", "", 900, 999)), (fault, detail) -> faults.add(fault));
        Switchboard switchboard = new Switchboard(
                camel,
                List.of("phone", "radio"),
                directory,
                new PriorityTable(List.of(), List.of()),
                report -> {
                    log.acquireUninterruptibly();
                    if (report.notice() instanceof Notice.Distress told) {
                        distress.complete(told);
                    }
                },
                (fault, detail) -> faults.add(fault));
        port = switchboard
                .connect(
                        new Patch("fire", new PatchRules(60_000, 30_000, 4_000, 5, 30_000)),
                        new PatchLabel("fire", PatchLabel.Kind.PATCH, Owners.EVERYONE, Protection.CLEAR),
                        fake.clock,
                        fake)
                .port(fake, Set.of());
        port.addLeg(
                LegSpec.ofGroup(PHONE, LegSpec.Arbiter.HOSTED).with(Trait.REVOCABLE, Trait.LEAVES_AT_HANG_TIME),
                command -> phoneAdapter.execute(command));
        port.addLeg(LegSpec.ofGroup(RADIO, LegSpec.Arbiter.REMOTE), commands::add);
        port.publish(new Event.LegJoined(PHONE, ""));
        port.publish(new Event.LegJoined(RADIO, ""));
    }

    @AfterEach
    void stop() {
        camel.stop();
    }

    @Test
    void aListedTalkerGoesOutUnderTheRostersNameAndPriority() {
        request("chief");
        Command.Transmit transmit = (Command.Transmit) commands.get(1);
        assertThat(transmit.name()).isEqualTo(new Identity("radio", "1"));
        assertThat(transmit.claim().level()).isEqualTo(20);
    }

    @Test
    void anUnlistedTalkerGetsAnIdFromThePoolWhichIsKnownAsAnEchoWhenItComesBack() {
        request("visitor");
        Identity lent = ((Command.Transmit) commands.get(1)).name();
        assertThat(lent).isEqualTo(new Identity("radio", "900"));

        OverId echo = port.newOver(RADIO);
        port.publish(new Event.TalkerStarted(echo, Claim.heard(lent, Urgency.NORMAL)));
        assertThat(commands).contains(new Command.Revoke(echo, Cause.ECHO));
    }

    @Test
    void permissionsComeFromTheRoster() {
        OverId trainee = request("trainee");
        OverId visitor = request("visitor");
        request("chief");
        assertThat(commands)
                .contains(new Command.Deny(trainee, Cause.RECEIVE_ONLY), new Command.Revoke(visitor, Cause.OVERRIDDEN));
    }

    @Test
    void anEventThatACommandCausesWaitsForTheCommandsAlreadyGiven() {
        phoneAdapter = command -> {
            commands.add(command);
            if (command instanceof Command.Grant grant) {
                port.publish(new Event.LegRemoved(grant.leg(), "gone"));
            }
        };
        request("visitor");
        assertThat(commands)
                .extracting(command -> command.getClass().getSimpleName())
                .containsExactly("Grant", "Transmit", "Leave");
    }

    @Test
    void anAdapterThatThrowsCostsNoOtherLegItsCommandAndTheTimersStillRun() {
        phoneAdapter = command -> {
            throw new IllegalArgumentException("a planted bug");
        };
        OverId over = request("visitor");
        fake.clock.advance(60_000);
        assertThat(commands).hasSize(2).endsWith(new Command.StopTransmit(RADIO, over));
        assertThat(faults).containsOnly(Fault.INTERNAL).hasSize(2);
    }

    @Test
    void aLogThatHangsLosesNoticesButNoCallAndNoEmergency() {
        log.drainPermits();
        for (int i = 0; i < 20_010; i++) {
            port.publish(new Event.Remark(PHONE, "chatter", false));
        }
        request("visitor");
        assertThat(commands).hasSize(2);
        assertThat(faults).containsOnly(Fault.OVERFLOW);

        port.publish(new Event.EmergencyDeclared(PHONE, Claim.heard(null, Urgency.EMERGENCY)));
        log.release(Integer.MAX_VALUE / 2);
        assertThat(distress).succeedsWithin(Duration.ofMinutes(1));
    }

    @Test
    void withoutTheRoutesNoCallWorks() throws Exception {
        camel.getRouteController().stopRoute("from-phone");
        request("visitor");
        assertThat(commands).isEmpty();
        assertThat(faults).containsExactly(Fault.INTERNAL);
    }

    private OverId request(String user) {
        OverId over = port.newOver(PHONE);
        port.publish(new Event.FloorRequested(over, Claim.heard(phone(user), Urgency.NORMAL), true));
        return over;
    }

    private static Identity phone(String user) {
        return new Identity("phone", user);
    }
}
