package io.crosspatch.routes;

import io.crosspatch.core.call.Consoles;
import io.crosspatch.core.call.Event;
import io.crosspatch.core.call.Logged;
import io.crosspatch.core.call.Notice;
import io.crosspatch.core.call.PatchLabel;
import io.crosspatch.core.fault.Fault;
import io.crosspatch.core.fault.Faults;
import io.crosspatch.core.identity.Directory;
import io.crosspatch.core.patch.Patch;
import io.crosspatch.core.priority.PriorityTable;
import io.crosspatch.core.time.Scheduler;
import io.crosspatch.core.voice.VoicePath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.support.DefaultExchange;

/** Installs the routes in a Camel context, and connects patches to them. */
public final class Switchboard {
    final Directory directory;
    final Faults faults;

    /** Rises after anything has happened to any patch. */
    final LongAdder activity = new LongAdder();

    private final CamelContext camel;
    private final Reconciler reconciler;

    private final Map<String, SystemComponent> components = new HashMap<>();
    private final ProducerTemplate template;

    /**
     * Adds the routes to a running context.
     *
     * @param kinds the technologies, each of which gets its endpoints
     * @param tap gets every notice, on a thread of its own
     */
    public Switchboard(
            CamelContext camel,
            List<String> kinds,
            Directory directory,
            PriorityTable priorities,
            Consumer<Logged> tap,
            Faults faults) {
        if (!camel.isStarted()) {
            throw new IllegalStateException("Camel is not running, so the routes would not start");
        }
        this.camel = camel;
        this.directory = directory;
        this.faults = faults;
        this.reconciler = new Reconciler(directory, priorities);
        this.template = camel.createProducerTemplate();
        for (String kind : Stream.concat(kinds.stream(), Stream.of(Tie.KIND, Consoles.KIND))
                .toList()) {
            SystemComponent component = new SystemComponent();
            components.put(kind, component);
            camel.addComponent(kind, component);
        }
        try {
            camel.addRoutes(new RuleBook(kinds, reconciler, tap, faults));
        } catch (Exception e) {
            throw new IllegalStateException("the routes did not start: " + e.getMessage(), e);
        }
    }

    /** An over that is under way keeps the level with which it began. */
    public void setPriorities(PriorityTable priorities) {
        reconciler.setPriorities(priorities);
    }

    public PatchRunner connect(Patch patch, PatchLabel label, Scheduler thread, VoicePath voice) {
        return new PatchRunner(this, patch, label, thread, voice);
    }

    /** Runs a request through one of the rule book's routes, on the caller's thread. */
    void send(String route, Object request) {
        template.sendBody(route, request);
    }

    void report(PatchLabel patch, Notice notice) {
        send(RuleBook.REPORT, new Logged(patch, 0, System.currentTimeMillis(), notice));
    }

    void route(PatchRunner runner, Event event) {
        Exchange exchange = new DefaultExchange(camel);
        runner.own(exchange);
        exchange.getIn().setBody(event);
        try {
            if (event instanceof Event.FromLeg fromLeg) {
                Objects.requireNonNull(components.get(fromLeg.leg().system().kind()))
                        .publish(exchange);
            } else {
                template.send(RuleBook.OWN_EVENTS, exchange);
            }
        } catch (Exception e) {
            exchange.setException(e);
        }
        activity.increment();
        if (exchange.getException() != null) {
            faults.report(Fault.INTERNAL, "routing " + event + ": " + exchange.getException());
        }
    }
}
