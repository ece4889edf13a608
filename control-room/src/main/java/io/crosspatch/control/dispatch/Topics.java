package io.crosspatch.control.dispatch;

import io.crosspatch.control.news.Topic;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The topics that leave the gateway, and how a user picks among them. */
final class Topics {
    static final Set<Topic> DISPATCHED = EnumSet.range(Topic.EMERGENCY_RAISED, Topic.OVER_RECORDED);
    static final String ADVICE = "emergency.*, alarm.*, call.*, or one of "
            + String.join(", ", DISPATCHED.stream().map(Topic::label).toList());

    private Topics() {}

    /** Reads such as {@code emergency.*, alarm.raised}. Throws {@link IllegalArgumentException} for any other word. */
    static Set<Topic> parse(String text) {
        Set<Topic> topics = EnumSet.noneOf(Topic.class);
        for (String word : text.toLowerCase(Locale.ROOT).strip().split("[,\\s]+", -1)) {
            String family = word.replaceFirst("\\.\\*$", "") + ".";
            List<Topic> named = DISPATCHED.stream()
                    .filter(topic -> word.equals("*")
                            || topic.label().equals(word)
                            || topic.label().startsWith(family))
                    .toList();
            if (named.isEmpty()) {
                throw new IllegalArgumentException(
                        "there is no event called '" + word + "' (there are " + ADVICE + ")");
            }
            topics.addAll(named);
        }
        return topics;
    }
}
