package io.crosspatch.control.dispatch;

import io.crosspatch.control.news.Bulletin;
import java.net.http.HttpRequest;
import java.time.InstantSource;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;

/** How emergencies, alarms and calls leave the gateway. */
final class NewsRoutes extends RouteBuilder {
    /** Takes a bulletin, on its publisher's thread. No step waits for anything. */
    static final String NEWS = "direct:news";

    /** Takes a {@link Post}, on the thread of its webhook's lane, and gives an {@link Outcome}. */
    static final String POST = "direct:post-webhook";

    /** One event, for one webhook. */
    record Delivery(Webhook webhook, Event event) {}

    /** One attempt. */
    record Post(Receiver receiver, Event event) {}

    private record Signed(Receiver receiver, HttpRequest request) {}

    private final Function<Bulletin, Event> toEvent;
    private final Function<Event, List<Delivery>> deliveriesOf;
    private final Consumer<Event> agencyRoutes;
    private final InstantSource clock;

    NewsRoutes(
            Function<Bulletin, Event> toEvent,
            Function<Event, List<Delivery>> deliveriesOf,
            Consumer<Event> agencyRoutes,
            InstantSource clock) {
        this.toEvent = toEvent;
        this.deliveriesOf = deliveriesOf;
        this.agencyRoutes = agencyRoutes;
        this.clock = clock;
    }

    // spotless:off (the indentation shows the flow)
    @Override
    public void configure() {
        // A failure goes back to the sender. For a post that is the lane, which knows when to try again.
        errorHandler(noErrorHandler());

        from(NEWS)
                .routeId("news")
                .setBody(exchange -> toEvent.apply(bodyOf(exchange, Bulletin.class)))
                .to("direct:news-to-webhooks")
                .process(exchange -> agencyRoutes.accept(bodyOf(exchange, Event.class)));

        from("direct:news-to-webhooks")
                .routeId("news-to-webhooks")
                .split()
                .body(Event.class, deliveriesOf::apply)
                .process(NewsRoutes::keepInOutbox)
                .process(NewsRoutes::queueInLane);

        from(POST).routeId("post-webhook").process(this::sign).process(NewsRoutes::post);
    }
    // spotless:on

    private static void keepInOutbox(Exchange exchange) {
        Delivery delivery = bodyOf(exchange, Delivery.class);
        delivery.webhook().keep(delivery.event());
    }

    private static void queueInLane(Exchange exchange) {
        Delivery delivery = bodyOf(exchange, Delivery.class);
        delivery.webhook().queue(delivery.event());
    }

    private void sign(Exchange exchange) throws Unusable {
        Post post = bodyOf(exchange, Post.class);
        exchange.getIn().setBody(new Signed(post.receiver(), post.receiver().sign(post.event(), clock.instant())));
    }

    private static void post(Exchange exchange) throws Unusable {
        Signed signed = bodyOf(exchange, Signed.class);
        exchange.getIn().setBody(signed.receiver().post(signed.request()));
    }

    private static <T> T bodyOf(Exchange exchange, Class<T> type) {
        return exchange.getIn().getBody(type);
    }
}
