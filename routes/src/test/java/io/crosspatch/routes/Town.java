package io.crosspatch.routes;

import static org.assertj.core.api.Assertions.assertThat;

import io.crosspatch.core.adapter.Attachment;
import io.crosspatch.core.adapter.Gathering;
import io.crosspatch.core.adapter.GroupPlan;
import io.crosspatch.core.adapter.Home;
import io.crosspatch.core.adapter.OpenSystem;
import io.crosspatch.core.adapter.PatchPort;
import io.crosspatch.core.adapter.Services;
import io.crosspatch.core.adapter.SystemPlan;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.call.Protection;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.config.Setting;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.fault.Status;
import io.crosspatch.core.identity.Directory;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Naming;
import io.crosspatch.core.identity.Owners;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.patch.PatchRules;
import io.crosspatch.core.patch.PrivatePolicy;
import io.crosspatch.core.patch.PrivateRules;
import io.crosspatch.core.priority.Admission;
import io.crosspatch.core.priority.PriorityTable;
import io.crosspatch.core.regroup.RegroupBook;
import io.crosspatch.core.regroup.RegroupException;
import io.crosspatch.core.regroup.Regroups;
import io.crosspatch.core.testing.SimulatedClock;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.VoicePath;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.apache.camel.CamelContext;
import org.apache.camel.impl.DefaultCamelContext;

/** The whole rule book between two made-up technologies, on a simulated clock. Every peer agrees to everything. */
final class Town implements AutoCloseable {
    static final SystemId PHONES = new SystemId("phones", "phone");
    static final SystemId RADIOS = new SystemId("radios", "radio");
    static final PatchRules RULES = new PatchRules(60_000, 30_000, 4_000, 5, 30_000);

    record Group(String address) implements GroupPlan {}

    final SimulatedClock clock = new SimulatedClock();
    final List<String> faults = new CopyOnWriteArrayList<>();
    final Map<String, FakeLeg> legs = new HashMap<>();
    final List<Gathering> gatherings = new ArrayList<>();
    Operations<Scheduler> gateway;

    /** Whether the radio system gives a regroup's users one group, "radios/gathered". */
    boolean radiosGather;

    private final CamelContext camel = new DefaultCamelContext();
    private final Patches<Scheduler> patches;
    private final Map<String, LivePatch<Scheduler>> standing = new HashMap<>();
    private final List<RegroupBook.StandingPatch> book = new ArrayList<>();
    private final Map<SystemId, FakeSystem> systems =
            Map.of(PHONES, new FakeSystem(PHONES), RADIOS, new FakeSystem(RADIOS));

    /** Each patch's thread lags by up to {@code lagMs} in taking what others post to it, though never out of order. */
    Town(List<User> roster, Random random, int lagMs) {
        camel.start();
        Faults report = (fault, detail) -> faults.add(fault + " " + detail);
        Directory directory = new Directory(
                roster,
                Map.of(
                        RADIOS,
                        systems.get(RADIOS).naming(),
                        PHONES,
                        systems.get(PHONES).naming()),
                report);
        Switchboard switchboard = new Switchboard(
                camel,
                List.of("phone", "radio"),
                directory,
                new PriorityTable(List.of(), List.of()),
                notice -> {},
                report);
        patches = new Patches<>(
                switchboard,
                new Patches.Resources<>() {
                    @Override
                    public Scheduler nextThread() {
                        return new LaggingThread(random, lagMs);
                    }

                    @Override
                    public VoicePath newVoice(
                            Scheduler thread, PatchRules rules, PatchLabel patch, Consumer<Notice> notices) {
                        return new PlainVoice(clock);
                    }
                },
                new Admission(100));
    }

    /** A patch of a phone group and a radio group, called "phones/NAME" and "radios/NAME". */
    void patch(String name, PatchRules rules, boolean announces) {
        LivePatch<Scheduler> patch = patches.open(name, PatchLabel.Kind.PATCH, Owners.EVERYONE, rules);
        standing.put(name, patch);
        systems.values()
                .forEach(system -> await(
                        patch.attach(Set.of(), 0, (port, thread) -> system.attach(new Group(name), port, thread))));
        book.add(new RegroupBook.StandingPatch(
                name,
                rules.policy().protection(),
                announces,
                Set.of(new RegroupBook.GroupKey("phone", name), new RegroupBook.GroupKey("radio", name))));
    }

    void putUnder(String above, String below) {
        await(patches.tie(Tie.Kind.ANNOUNCEMENT, standing.get(above), standing.get(below))
                .make());
    }

    void start(PrivatePolicy.Encryption privateCalls) {
        List<LiveSystem<Scheduler, ?>> live = new ArrayList<>();
        systems.forEach((id, system) -> live.add(new LiveSystem<>(id, system, system, Owners.EVERYONE)));
        PrivatePolicy policy = new PrivatePolicy(new PrivateRules(RULES, 30_000, 600_000), privateCalls);
        gateway = new Operations<>(patches, live, standing, new RegroupBook(book), new Operations.Rules(policy, RULES));
    }

    /** Of any kind. */
    LivePatch<Scheduler> inService(String name) {
        return patches.all().stream()
                .filter(patch -> patch.label().name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    void allClear(String patch) {
        await(standing.get(patch).order(new Event.AllClear("the operator")));
    }

    FakeLeg leg(String name) {
        return Objects.requireNonNull(legs.get(name), name);
    }

    /** The legs that are being played a talker now, each as "leg talker". */
    List<String> onAir() {
        return legs.entrySet().stream()
                .filter(leg -> leg.getValue().hearing() != null)
                .map(leg -> leg.getKey() + " " + leg.getValue().hearing())
                .sorted()
                .toList();
    }

    void settle() {
        clock.advance(100);
    }

    <T> T await(CompletableFuture<T> future) {
        settle();
        assertThat(future).isDone();
        return future.join();
    }

    /** Throws the refusal, if there is one. */
    void ask(Consumer<Regroups.Outcome> request) {
        CompletableFuture<RegroupException> settled = new CompletableFuture<>();
        request.accept(settled::complete);
        if (await(settled) != null) {
            throw settled.join();
        }
    }

    FakeLeg add(LegSpec spec, PatchPort port) {
        String name = spec.id().toString();
        FakeLeg leg = new FakeLeg(spec, port, self -> legs.remove(name, self));
        legs.put(name, leg);
        port.addLeg(spec, leg);
        return leg;
    }

    @Override
    public void close() {
        camel.stop();
    }

    private final class LaggingThread implements Scheduler {
        private final Random random;
        private final int lagMs;
        private long busyUntilMs;

        LaggingThread(Random random, int lagMs) {
            this.random = random;
            this.lagMs = lagMs;
        }

        @Override
        public void execute(Runnable task) {
            busyUntilMs = Math.max(busyUntilMs, nowMs() + random.nextInt(lagMs + 1));
            clock.after(busyUntilMs - nowMs(), task);
        }

        @Override
        public long nowMs() {
            return clock.nowMs();
        }

        @Override
        public Wakeup after(long delayMs, Runnable task) {
            return clock.after(delayMs, task);
        }
    }

    private final class FakeSystem implements SystemPlan<Scheduler, Group>, OpenSystem<Scheduler, Group> {
        private final SystemId id;

        FakeSystem(SystemId id) {
            this.id = id;
        }

        @Override
        public Group readGroup(Section settings, Home home) {
            return settings.required(new Setting<>("group", "letters", "a", text -> {
                Setting.require(text.matches("[a-z]+"));
                return new Group(text);
            }));
        }

        @Override
        public Setting<Identity> identitySetting(String key) {
            return new Setting<>(key, "a name", "a", text -> new Identity(id.kind(), text));
        }

        @Override
        public Naming naming() {
            return id.equals(RADIOS)
                    ? new Naming.Pool("radio", "", 900, 999)
                    : new Naming.Rule() {
                        @Override
                        public Identity standIn(Identity foreign) {
                            return new Identity("phone", foreign.kind() + ":" + foreign.address());
                        }

                        @Override
                        public Optional<Identity> original(Identity standIn) {
                            String[] parts = standIn.address().split(":");
                            return parts.length == 2 ? Optional.of(new Identity(parts[0], parts[1])) : Optional.empty();
                        }
                    };
        }

        @Override
        public boolean isHomeOf(String address) {
            return !address.contains(":");
        }

        @Override
        public String peerKey() {
            return id.name();
        }

        @Override
        public OpenSystem<Scheduler, Group> open(Scheduler thread) {
            return this;
        }

        @Override
        public Attachment attach(Group group, PatchPort patch, Scheduler thread) {
            return add(
                    LegSpec.ofGroup(new LegId(id, group.address()), LegSpec.Arbiter.HOSTED)
                            .withIf(id.equals(PHONES), Trait.CARRIES_ALERTS),
                    patch);
        }

        @Override
        public Attachment attach(Identity user, Protection protection, PatchPort patch, Scheduler thread) {
            return add(
                    LegSpec.ofUser(new LegId(id, user.address()), LegSpec.Arbiter.HOSTED, user)
                            .with(Trait.LEAVES_AT_HANG_TIME)
                            .protectedBy(protection),
                    patch);
        }

        @Override
        public Optional<Attachment> gather(Gathering gathering, PatchPort patch, Scheduler thread) {
            if (!radiosGather || !id.equals(RADIOS)) {
                return Optional.empty();
            }
            gatherings.add(gathering);
            return Optional.of(attach(new Group("gathered"), patch, thread));
        }

        @Override
        public void start(Services<Scheduler> services) {}

        @Override
        public Status status() {
            return Status.up("");
        }
    }
}
