package io.crosspatch.control.news;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Passes each bulletin to every subscriber, on the publisher's thread. Safe on any thread. */
public final class Bulletins {
    private static final Logger LOG = LoggerFactory.getLogger(Bulletins.class);

    private final List<Consumer<Bulletin>> subscribers = new CopyOnWriteArrayList<>();

    /** The subscriber must never block. Gives the way to unsubscribe. */
    public Runnable subscribe(Consumer<Bulletin> subscriber) {
        subscribers.add(subscriber);
        return () -> subscribers.remove(subscriber);
    }

    public void publish(Bulletin bulletin) {
        for (Consumer<Bulletin> subscriber : subscribers) {
            try {
                subscriber.accept(bulletin);
            } catch (RuntimeException e) {
                LOG.error(
                        "A subscriber failed on {}; the others go on",
                        bulletin.topic().label(),
                        e);
            }
        }
    }
}
