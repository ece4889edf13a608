package io.crosspatch.mcptt.sip;

import io.crosspatch.core.adapter.LegAdapter;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.LegId;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.call.Urgency;
import io.crosspatch.mcptt.config.McpttNames;
import io.crosspatch.mcptt.config.ServerSettings;
import io.crosspatch.mcptt.floor.Bearer;
import io.crosspatch.mcptt.floor.FloorClient;
import io.crosspatch.mcptt.floor.FloorRole;
import io.crosspatch.mcptt.floor.FloorServer;
import io.crosspatch.mcptt.floor.OpenChannel;
import io.crosspatch.mcptt.floor.VoicePacket;
import io.crosspatch.mcptt.wire.FloorMessage;
import io.crosspatch.mcptt.wire.McpttInfo;
import io.crosspatch.transport.sip.SipResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A leg that is one MCPTT user, with at most one session: a member of a hosted group, or one end of a private call. */
abstract sealed class UserLeg implements LegAdapter, Session.Owner permits MemberLeg, PrivateLeg {
    final LegContext context;
    final String user;
    final EmergencyState emergency;
    final EmergencyIntake intake;

    @Nullable
    Session session;

    private @Nullable FloorRole floor;

    /** Only a group has alerts to send. */
    UserLeg(LegContext context, String user, @Nullable AlertSender alerts) {
        this.context = context;
        this.user = user;
        this.emergency = new EmergencyState(context, this::tell);
        this.intake = new EmergencyIntake(context, emergency, alerts);
    }

    /** Calls the user. The exception's message says why that cannot be done. */
    abstract void dial(Command.Join join) throws IOException;

    abstract void accept(Session calling);

    abstract SipResponse refusal(Failure failure);

    /** Who we are in the call. */
    abstract String ownUser();

    /** The body of a re-INVITE in this user's name, before the indications are added. */
    abstract McpttInfo infoFrom(String caller);

    /** As {@link EmergencyState.Teller#tell}, for when there is no session. */
    abstract boolean tellOutsideCall(EmergencyState.Change change, Consumer<SipResponse> onResponse);

    final LegSpec spec() {
        boolean hosted = context.route().controlling();
        return LegSpec.ofUser(context.id(), context.arbiter(), McpttNames.identity(user))
                .withIf(hosted, Trait.REVOCABLE)
                .withIf(hosted, Trait.SECOND_STREAM)
                .speaking(context.likelyCodec())
                .protectedBy(context.protection());
    }

    final boolean isInCall() {
        return floor != null;
    }

    @Override
    public void execute(Command.ToLeg command) {
        if (command instanceof Command.Join join) {
            join(join);
        } else if (command instanceof Command.Answer answer) {
            answer(answer.refusal());
        } else if (command instanceof Command.Leave) {
            hangUp("the call ended");
        } else if (command instanceof Command.Declare declare) {
            emergency.declare(CallKind.of(declare));
        } else if (command instanceof Command.AlertStands) {
            intake.alertStands();
        } else if (floor != null) {
            floor.execute(command);
        }
    }

    @Override
    public void established(Bearer bearer, String callId) {
        Session up = Objects.requireNonNull(session);
        FloorRole role = roleIn(up, bearer);
        floor = role;
        emergency.callBegan(up.openedAs());
        context.patch().publish(new Event.LegJoined(context.id(), "Call-ID " + callId, !up.hasFloorControl()));
        if (role.equals(floor)) {
            role.start(up.hasImplicitRequest());
        }
    }

    @Override
    public final void refused(Refusal refusal) {
        hangUp(refusal.reason());
        context.patch().publish(new Event.JoinFailed(context.id(), refusal.reason(), refusal.failure()));
    }

    @Override
    public final void lost(String reason, boolean byPeer) {
        boolean wasIn = isInCall();
        hangUp(reason);
        LegId id = context.id();
        context.patch()
                .publish(wasIn ? new Event.LegLeft(id, reason, byPeer) : new Event.JoinFailed(id, reason, byPeer));
    }

    @Override
    public Optional<SipResponse> indicated(Indication heard) {
        Indication own = context.route().controlling() || heard.user() == null ? heard.from(user) : heard;
        return intake.objection(own).or(() -> intake.take(own));
    }

    @Override
    public final Urgency state() {
        return context.route().controlling() ? emergency.declared().urgency() : emergency.claimed();
    }

    @Override
    public final void onFloor(FloorMessage message) {
        if (floor != null) {
            floor.onFloor(message);
        }
    }

    @Override
    public final void onVoice(VoicePacket packet) {
        if (floor != null) {
            floor.onVoice(packet);
        }
    }

    /** Ends the session, without a word to the patch. */
    void hangUp(String reason) {
        FloorRole closingFloor = floor;
        Session closingSession = session;
        floor = null;
        session = null;
        if (closingFloor != null) {
            closingFloor.close(reason);
        }
        if (closingSession != null) {
            closingSession.close();
        }
        emergency.reconsider();
    }

    /** The user's own call, which is being taken, serves as well as ours would. */
    private void join(Command.Join join) {
        try {
            if (session == null) {
                dial(join);
            }
        } catch (IOException e) {
            boolean noKey = context.alarms().missingKey().isPresent();
            context.patch()
                    .publish(new Event.JoinFailed(
                            context.id(),
                            String.valueOf(e.getMessage()),
                            noKey ? Failure.ENCRYPTION_REFUSED : Failure.UNREACHABLE));
        }
    }

    private void answer(@Nullable Failure failure) {
        if (session != null && failure == null) {
            accept(session);
        } else if (session != null && failure != null) {
            session.reject(refusal(failure));
            hangUp(failure.words());
        }
    }

    private FloorRole roleIn(Session up, Bearer bearer) {
        ServerSettings settings = context.settings();
        if (!up.hasFloorControl()) {
            return new OpenChannel(context.patch(), context.id(), user, bearer);
        } else if (context.route().controlling()) {
            return new FloorServer(
                    context.patch(), context.id(), user, settings.unknownUser(), settings.timers(), bearer);
        }
        return new FloorClient(
                context.patch(),
                context.id(),
                ownUser(),
                settings.timers(),
                bearer,
                () -> lost("the server does not answer floor requests", false));
    }

    /** A session that is being set up is told once it is up, unless its INVITE has said it. */
    private boolean tell(EmergencyState.Change change, Consumer<SipResponse> onResponse) {
        if (session == null) {
            return tellOutsideCall(change, onResponse);
        } else if (isInCall()) {
            session.reinvite(change.mark(infoFrom(nameOf(change.to()))), change.to(), onResponse);
        }
        return isInCall();
    }

    final String nameOf(CallKind kind) {
        return Objects.requireNonNullElse(kind.user(), context.settings().unknownUser());
    }
}
