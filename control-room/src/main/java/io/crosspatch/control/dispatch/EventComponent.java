package io.crosspatch.control.dispatch;

import io.crosspatch.control.news.Topic;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.MultipleConsumersSupport;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.DefaultEndpoint;

/** Where an agency's route begins, such as {@code crosspatch:emergency.*,alarm.raised}. */
final class EventComponent extends DefaultComponent {
    static final String SCHEME = "crosspatch";

    private final List<EventConsumer> consumers = new CopyOnWriteArrayList<>();
    private final Pace pace;

    EventComponent(Pace pace) {
        this.pace = pace;
    }

    List<EventConsumer> consumers() {
        return consumers;
    }

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) {
        return new EventEndpoint(
                uri, Topics.parse(remaining).stream().map(Topic::label).collect(Collectors.toSet()));
    }

    private final class EventEndpoint extends DefaultEndpoint implements MultipleConsumersSupport {
        private final Set<String> types;

        EventEndpoint(String uri, Set<String> types) {
            super(uri, EventComponent.this);
            this.types = types;
        }

        @Override
        public Consumer createConsumer(Processor route) {
            EventConsumer consumer = new EventConsumer(this, route, types, pace);
            consumers.add(consumer);
            return consumer;
        }

        @Override
        public Producer createProducer() {
            throw new IllegalArgumentException("a route can begin at 'crosspatch:', but cannot send to it");
        }

        @Override
        public boolean isMultipleConsumersSupported() {
            return true;
        }
    }
}
