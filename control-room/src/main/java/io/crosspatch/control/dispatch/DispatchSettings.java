package io.crosspatch.control.dispatch;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.core.config.Section;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The webhooks, and the agency's own routes. */
public record DispatchSettings(List<WebhookSettings> webhooks, List<RouteSettings> routes) {
    private static final int MOST_OF_EACH = 32;

    public static DispatchSettings read(Section top, Agencies agencies) {
        List<WebhookSettings> webhooks = new ArrayList<>();
        named(top, "webhooks", "webhook")
                .forEach((name, section) -> webhooks.add(WebhookSettings.read(name, section, agencies)));
        List<RouteSettings> routes = new ArrayList<>();
        named(top, "routes", "route")
                .forEach((name, section) -> routes.add(RouteSettings.read(name, section, agencies)));
        return new DispatchSettings(List.copyOf(webhooks), List.copyOf(routes));
    }

    /** Notes what is wrong in the files that the settings name. In service those are only alarms. */
    public void verify(Section top) {
        top.named("webhooks", "webhook")
                .forEach((name, section) -> webhooks.stream()
                        .filter(webhook -> webhook.name().equals(name))
                        .forEach(webhook -> webhook.verify(section)));
        top.named("routes", "route")
                .forEach((name, section) -> routes.stream()
                        .filter(route -> route.name().equals(name))
                        .forEach(route -> route.verify(section)));
    }

    private static Map<String, Section> named(Section top, String key, String noun) {
        Map<String, Section> sections = top.named(key, noun);
        sections.forEach((name, section) -> {
            if (!name.matches("[a-z0-9][a-z0-9-]{0,39}")) {
                section.reject(
                        "'" + name + "' cannot name a " + noun, "use up to 40 small letters, digits and hyphens");
            }
        });
        if (sections.size() > MOST_OF_EACH) {
            top.reject(key, "there are " + sections.size() + " " + key, "have at most " + MOST_OF_EACH);
        }
        return sections;
    }
}
