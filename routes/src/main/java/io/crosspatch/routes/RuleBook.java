package io.crosspatch.routes;

import io.crosspatch.core.call.Command;
import io.crosspatch.core.call.Consoles;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Failure;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.regroup.RegroupException;
import java.util.List;
import java.util.function.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.component.seda.SedaEndpoint;
import org.apache.camel.model.ChoiceDefinition;

/**
 * The gateway's rule book. Every signalling event comes in at the top and leaves as commands at the bottom, all on
 * its patch's thread. Only the route that feeds the logs runs elsewhere, and the two that open new patches.
 */
final class RuleBook extends RouteBuilder {
    /** Events that come from no system: timers, the operator and shutdown. */
    static final String OWN_EVENTS = "direct:arbitrate";

    /** Takes every notice, whether or not it comes from a patch's rules. */
    static final String REPORT = "direct:notice";

    static final String PRIVATE_CALLS = "direct:private-call";
    static final String REGROUPS = "direct:regroup";

    /** Past this many a notice is dropped, so that a slow log never delays a call. Emergencies have as many again. */
    private static final int MOST_WAITING = 20_000;

    private static final String NOTICES =
            "seda:notices?size=" + 2 * MOST_WAITING + "&waitForTaskToComplete=Never&pollTimeout=100";

    private final List<String> kinds;
    private final Reconciler reconcile;
    private final Consumer<Logged> tap;
    private final Faults faults;

    RuleBook(List<String> kinds, Reconciler reconcile, Consumer<Logged> tap, Faults faults) {
        this.kinds = kinds;
        this.reconcile = reconcile;
        this.tap = tap;
        this.faults = faults;
    }

    @Override
    public void configure() {
        // A step that fails costs that one command; the patch's timers make up for it.
        onException(Exception.class).handled(true).process(this::reportFailure);
        eventsIn();
        commandsOut();
        newPatches();
    }

    // spotless:off (the indentation shows the flow)
    private void eventsIn() {
        for (String kind : kinds) {
            from(kind + ":events").routeId("from-" + kind).to("direct:reconcile");
        }

        // What comes from another patch was reconciled there.
        from(Tie.KIND + ":events").routeId("from-tie").to("direct:arbitrate");

        // A dispatcher is known by their login, and not by the roster.
        from(Consoles.KIND + ":events")
                .routeId("from-console")
                .filter(body().isInstanceOf(Event.Claiming.class))
                .process(reconcile::authorise)
                .process(reconcile::mapPriority)
                .end()
                .to("direct:arbitrate");

        from("direct:reconcile")
                .routeId("reconcile")
                .choice()
                .when(body().isInstanceOf(Event.Claiming.class))
                .process(reconcile::identifyTalker)
                .process(reconcile::authorise)
                .process(reconcile::mapPriority)
                .when(body().isInstanceOf(Event.LegAdded.class))
                .process(reconcile::authoriseListener)
                .end()
                .to("direct:arbitrate");

        from("direct:arbitrate")
                .routeId("arbitrate")
                .process(exchange -> PatchRunner.of(exchange).arbitrate(exchange))
                .split(body())
                .to("direct:dispatch");
    }

    private void commandsOut() {
        from("direct:dispatch")
                .routeId("dispatch")
                .choice()
                .when(exchange -> isFor(Tie.KIND, exchange))
                .to(Tie.KIND + ":commands")
                .when(exchange -> isFor(Consoles.KIND, exchange))
                .to(Consoles.KIND + ":commands")
                .when(body().isInstanceOf(Command.ToLeg.class))
                .to("direct:to-leg")
                .when(body().isInstanceOf(Command.ToVoice.class))
                .process(exchange -> PatchRunner.of(exchange).controlVoice(exchange))
                .otherwise()
                .process(exchange -> PatchRunner.of(exchange).stamp(exchange))
                .to(REPORT);

        SedaEndpoint queue = endpoint(NOTICES, SedaEndpoint.class);
        from(REPORT)
                .routeId("notice")
                .choice()
                .when(exchange -> queue.getCurrentQueueSize() < MOST_WAITING || isDistress(exchange))
                .to(queue)
                .otherwise()
                .process(exchange -> faults.report(Fault.OVERFLOW, "notices waiting for the log"));

        ChoiceDefinition byKind = from("direct:to-leg")
                .routeId("to-leg")
                .filter(body().isInstanceOf(Command.Presenting.class))
                .process(reconcile::nameTalker)
                .process(reconcile::markPriority)
                .end()
                .choice();
        for (String kind : kinds) {
            byKind.when(exchange -> isFor(kind, exchange)).to(kind + ":commands");
        }

        from(NOTICES)
                .routeId("notices")
                .process(exchange -> tap.accept(exchange.getIn().getBody(Logged.class)));
    }

    private void newPatches() {
        from(PRIVATE_CALLS)
                .routeId("private-call")
                .process(call(setUp -> setUp.identifyCaller(reconcile)))
                .process(call(CallSetUp::authorise))
                .process(call(CallSetUp::findCalledUser))
                .process(call(CallSetUp::reconcileCommencement))
                .process(call(CallSetUp::chooseProtection))
                .process(call(CallSetUp::connect));

        from(REGROUPS)
                .routeId("regroup")
                .process(regroup(change -> change.authorise(reconcile)))
                .process(regroup(RegroupChange::carryOut));
    }
    // spotless:on

    /** A step that refuses the call ends the route. */
    private static Processor call(Consumer<CallSetUp> step) {
        return exchange -> {
            CallSetUp setUp = exchange.getIn().getBody(CallSetUp.class);
            step.accept(setUp);
            exchange.setRouteStop(setUp.isSettled());
        };
    }

    private static Processor regroup(Consumer<RegroupChange> step) {
        return exchange -> {
            RegroupChange change = exchange.getIn().getBody(RegroupChange.class);
            try {
                step.accept(change);
            } catch (RegroupException refusal) {
                change.fail(refusal);
                exchange.setRouteStop(true);
            }
        };
    }

    private static boolean isDistress(Exchange exchange) {
        return exchange.getIn().getBody(Logged.class).notice() instanceof Notice.Distress;
    }

    private static boolean isFor(String kind, Exchange exchange) {
        return exchange.getIn().getBody() instanceof Command.ToLeg command
                && command.leg().system().kind().equals(kind);
    }

    private void reportFailure(Exchange exchange) {
        Exception cause = exchange.getProperty(Exchange.EXCEPTION_CAUGHT, Exception.class);
        Object subject = exchange.getIn().getBody();
        if (subject instanceof Logged && cause instanceof IllegalStateException) {
            faults.report(Fault.OVERFLOW, "notices waiting for the log");
            return;
        }
        log.error("Could not handle {}", subject, cause);
        faults.report(Fault.INTERNAL, String.valueOf(cause));
        if (subject instanceof CallSetUp setUp) {
            setUp.refuse(Failure.UNREACHABLE);
        } else if (subject instanceof RegroupChange change) {
            change.fail(cause);
        }
    }
}
