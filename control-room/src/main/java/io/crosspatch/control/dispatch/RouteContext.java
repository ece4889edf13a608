package io.crosspatch.control.dispatch;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.NoSuchEndpointException;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;

/**
 * One file's routes, in a Camel context of their own. From there they cannot reach, replace or stop the routes that
 * carry calls, nor those of another file.
 */
final class RouteContext implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RouteContext.class);
    private static final long STOP_LIMIT_MS = 2_000;
    private static final int DEEPEST_CAUSE = 10;
    private static final int LONGEST_WORDS = 300;

    private final DefaultCamelContext camel = new DefaultCamelContext(false);
    private final EventComponent events;

    private RouteContext(Pace pace) {
        events = new EventComponent(pace);
    }

    static RouteContext start(RouteSource source, Pace pace) throws Unusable {
        RouteContext context = new RouteContext(pace);
        context.load(source, true);
        return context;
    }

    /** Builds the routes, and runs none. */
    static void check(RouteSource source) throws Unusable {
        try (RouteContext context = new RouteContext(Pace.USUAL)) {
            context.load(source, false);
        }
    }

    /** Never blocks. */
    void offer(Event event) {
        events.consumers().forEach(consumer -> consumer.offer(event));
    }

    Optional<String> trouble() {
        return events.consumers().stream()
                .flatMap(consumer -> consumer.trouble().stream())
                .findFirst();
    }

    /** Gives the routes a moment to finish what they have. */
    @Override
    public void close() {
        long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(STOP_LIMIT_MS);
        events.consumers().forEach(consumer -> consumer.finish(deadlineNs));
        try {
            camel.stop();
        } catch (RuntimeException e) {
            LOG.debug("An agency's routes did not stop cleanly", e);
        }
    }

    /** The innermost cause, on one line. A URL's query may hold a key, and is left out. */
    static String words(Throwable error) {
        List<Throwable> causes = causes(error);
        Throwable root = causes.get(causes.size() - 1);
        String message = root instanceof MarkedYamlEngineException yaml
                ? yaml.getProblem()
                : root.getMessage() == null ? root.toString() : root.getMessage();
        String line = message.strip().replaceAll("\\s+", " ").replaceAll("\\?\\S+", "?...");
        return line.substring(0, Math.min(line.length(), LONGEST_WORDS));
    }

    private void load(RouteSource source, boolean run) throws Unusable {
        try {
            camel.setApplicationContextClassLoader(RouteContext.class.getClassLoader());
            camel.disableJMX();
            camel.build();
            camel.setAutoStartup(run);
            camel.getShutdownStrategy().setTimeUnit(TimeUnit.MILLISECONDS);
            camel.getShutdownStrategy().setTimeout(STOP_LIMIT_MS);
            camel.getGlobalOptions().put(Exchange.LOG_EIP_NAME, "io.crosspatch.agency-routes");
            camel.getPropertiesComponent()
                    .addInitialProperty(
                            "here",
                            String.valueOf(source.file().toAbsolutePath().getParent()));
            camel.addComponent(EventComponent.SCHEME, events);
            PluginHelper.getRoutesLoader(camel).loadRoutes(ResourceHelper.fromString("routes.yaml", source.text()));
            camel.start();
        } catch (Exception | LinkageError e) {
            LOG.debug("The routes in {} did not start", source.file(), e);
            close();
            throw explain(source, e);
        }
        if (camel.getRoutes().stream()
                .noneMatch(route -> events.equals(route.getEndpoint().getComponent()))) {
            close();
            throw new Unusable(
                    "no route in " + source.file() + " takes the gateway's events",
                    "begin one with a 'from' whose 'uri' is such as crosspatch:emergency.raised");
        }
    }

    private static Unusable explain(RouteSource source, Throwable error) {
        String line = causes(error).stream()
                .flatMap(cause -> cause instanceof MarkedYamlEngineException yaml
                        ? yaml.getProblemMark().stream()
                        : Stream.empty())
                .reduce((outer, inner) -> inner)
                .map(mark -> ", line " + (mark.getLine() + 1))
                .orElse("");
        boolean noComponent = causes(error).stream().anyMatch(NoSuchEndpointException.class::isInstance);
        return new Unusable(
                source.file() + line + ": " + words(error),
                noComponent
                        ? "use the components crosspatch, direct, seda, http, https, file and log"
                        : "correct the route; docs/dispatch.md has an example");
    }

    private static List<Throwable> causes(Throwable error) {
        return Stream.iterate(error, cause -> cause != null, Throwable::getCause)
                .limit(DEEPEST_CAUSE)
                .toList();
    }
}
