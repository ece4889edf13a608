package io.crosspatch.control.dispatch;

import io.crosspatch.control.agency.Agencies;
import io.crosspatch.core.config.Section;
import io.crosspatch.core.identity.Owners;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * An agency's own Camel routes.
 *
 * @param path a YAML file, or a folder of them
 * @param owners the routes get what these agencies may see; with none, everything
 */
public record RouteSettings(String name, Path path, Owners owners) {
    private static final String FILE = "file";
    private static final int MOST_FILES = 32;

    static RouteSettings read(String name, Section section, Agencies agencies) {
        RouteSettings settings = new RouteSettings(
                name, Path.of(section.required(section.file(FILE, "routes/pager.yaml"))), agencies.readOwners(section));
        section.rejectUnknownKeys();
        return settings;
    }

    List<Path> files() throws Unusable {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        try (Stream<Path> all = Files.list(path)) {
            List<Path> files = all.filter(
                            file -> String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.ya?ml"))
                    .sorted()
                    .toList();
            if (files.size() > MOST_FILES) {
                throw new Unusable(path + " has " + files.size() + " route files", "have at most " + MOST_FILES);
            }
            return files;
        } catch (IOException e) {
            throw new Unusable("the folder " + path + " cannot be read", "give it to the user who runs the gateway");
        }
    }

    void verify(Section section) {
        try {
            files().forEach(file -> verify(section, file));
        } catch (Unusable e) {
            e.noteAt(section, FILE);
        }
    }

    private static void verify(Section section, Path file) {
        try {
            RouteContext.check(RouteSource.read(file));
        } catch (Unusable e) {
            e.noteAt(section, FILE);
        }
    }
}
