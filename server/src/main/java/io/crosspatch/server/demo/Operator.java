package io.crosspatch.server.demo;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import io.crosspatch.control.agency.Role;
import io.crosspatch.server.access.AccountsResource.NewAccount;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the live demo asks of the gateway's API. */
public final class Operator {
    public interface Api {
        <T> T send(String method, String path, @Nullable Object body, Class<T> reply);
    }

    public interface Finder {
        /** Empty if no gateway is running on that data folder. */
        Optional<Api> find(Path data);
    }

    @JsonIgnoreProperties(ignoreUnknown = true)
    record Group(String address, boolean up) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    record SystemGroups(List<Group> groups) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    record SystemList(List<SystemGroups> items) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    record NamedGroup(String system, String group, String alias) {}

    @JsonIgnoreProperties(ignoreUnknown = true)
    record Account(String name) {}

    private final Finder finder;
    private final Path data;
    private @Nullable Api api;

    Operator(Finder finder, Path data) {
        this.finder = finder;
        this.data = data;
    }

    /** The addresses of the groups whose legs are up. */
    Set<String> patchedGroups() {
        return api().send("GET", "/systems", null, SystemList.class).items().stream()
                .flatMap(system -> system.groups().stream())
                .filter(Group::up)
                .map(Group::address)
                .collect(Collectors.toSet());
    }

    /** Puts a group in the roster, from which the console offers it for a patch. */
    void name(String system, String group, String alias) {
        api().send("POST", "/roster/groups", new NamedGroup(system, group, alias), NamedGroup.class);
    }

    void addAdministrator(String name, String password) {
        api().send("POST", "/accounts", new NewAccount(name, password, Role.ADMINISTRATOR, null, true), Account.class);
    }

    private synchronized Api api() {
        if (api == null) {
            api = finder.find(data).orElseThrow(() -> new IllegalStateException("the gateway is not running"));
        }
        return api;
    }
}
