package io.crosspatch.routes;

import io.crosspatch.core.call.Claim;
import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.LegSpec;
import io.crosspatch.core.call.Trait;
import io.crosspatch.core.identity.Directory;
import io.crosspatch.core.identity.Identity;
import io.crosspatch.core.identity.Permission;
import io.crosspatch.core.identity.Permissions;
import io.crosspatch.core.identity.SystemId;
import io.crosspatch.core.identity.Talker;
import io.crosspatch.core.identity.User;
import io.crosspatch.core.priority.PriorityTable;
import java.util.function.UnaryOperator;
import org.apache.camel.Exchange;

/** The steps that the {@link RuleBook} names for a patch's events and commands. */
final class Reconciler {
    private final Directory directory;
    private volatile PriorityTable priorities;

    Reconciler(Directory directory, PriorityTable priorities) {
        this.directory = directory;
        this.priorities = priorities;
    }

    void setPriorities(PriorityTable changed) {
        priorities = changed;
    }

    /** From the identity that a system gave to the person behind it. */
    void identifyTalker(Exchange exchange) {
        SystemId system = exchange.getIn().getBody(Event.Claiming.class).leg().system();
        change(exchange, claim -> claim.withTalker(resolve(system, claim.talker())));
        if (exchange.getIn().getBody() instanceof Event.AlertCancelled cancel) {
            exchange.getIn()
                    .setBody(new Event.AlertCancelled(
                            cancel.leg(), cancel.claim(), resolve(system, cancel.originator())));
        }
    }

    /** Anyone may talk and raise an emergency. Only the roster gives more, or takes the first away. */
    void authorise(Exchange exchange) {
        change(exchange, Reconciler::authorised);
    }

    void mapPriority(Exchange exchange) {
        change(exchange, claim -> claim.withLevel(priorities.levelOf(claim)));
    }

    /** One user's leg hears what the roster lets that user hear. */
    void authoriseListener(Exchange exchange) {
        LegSpec spec = exchange.getIn().getBody(Event.LegAdded.class).spec();
        User user = resolve(spec.id().system(), Talker.of(spec.user())).user();
        if (user != null) {
            exchange.getIn()
                    .setBody(new Event.LegAdded(spec.withIf(
                                    user.permissions().allow(Permission.HEAR_LOSING_AUDIO), Trait.HEARS_LOSING_AUDIO)
                            .withIf(!user.permissions().allow(Permission.TALK), Trait.RECEIVE_ONLY)));
        }
    }

    /** From the person to the identity by which the listening system knows them. */
    void nameTalker(Exchange exchange) {
        Command.Presenting command = exchange.getIn().getBody(Command.Presenting.class);
        long nowMs = PatchRunner.of(exchange).nowMs();
        Identity name = directory
                .nameOn(command.leg().system(), command.claim().talker(), nowMs)
                .orElse(null);
        exchange.getIn().setBody(command.as(command.claim(), name));
    }

    /** From our level and urgency to each system's own priorities. */
    void markPriority(Exchange exchange) {
        Command.Presenting command = exchange.getIn().getBody(Command.Presenting.class);
        exchange.getIn()
                .setBody(command.as(command.claim().withMarks(priorities.marksFor(command.claim())), command.name()));
    }

    /** All three steps at once, for a request that belongs to no patch. */
    Claim reconcile(SystemId system, Claim heard) {
        Claim claim = authorised(heard.withTalker(resolve(system, heard.talker())));
        return claim.withLevel(priorities.levelOf(claim));
    }

    private Talker resolve(SystemId system, Talker heard) {
        Identity identity = heard.identity();
        return identity == null ? heard : directory.resolve(system, identity);
    }

    private static Claim authorised(Claim claim) {
        User user = claim.talker().user();
        return claim.withPermissions(user == null ? Permissions.DEFAULT : user.permissions());
    }

    private static void change(Exchange exchange, UnaryOperator<Claim> rule) {
        Event.Claiming event = exchange.getIn().getBody(Event.Claiming.class);
        exchange.getIn().setBody(event.with(rule.apply(event.claim())));
    }
}
