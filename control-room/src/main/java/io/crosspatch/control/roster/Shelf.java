package io.crosspatch.control.roster;

import io.crosspatch.control.Page;
import io.crosspatch.control.Refusal;
import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.roster.lists.Cells;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Entries in the order of their aliases. It never changes, so a search takes no lock. */
record Shelf<T extends Listed>(List<T> entries) {
    static <T extends Listed> Shelf<T> of(Collection<T> entries) {
        return new Shelf<T>(List.of()).with(entries, List.of());
    }

    /** What is there already is in order, which makes the sort little more than a merge. */
    Shelf<T> with(Collection<T> put, Collection<T> removed) {
        if (put.isEmpty() && removed.isEmpty()) {
            return this;
        }
        List<T> all = new ArrayList<>(entries);
        if (!all.isEmpty()) {
            Set<Long> gone = new HashSet<>();
            put.forEach(entry -> gone.add(entry.id()));
            removed.forEach(entry -> gone.add(entry.id()));
            all.removeIf(entry -> gone.contains(entry.id()));
        }
        all.addAll(put);
        all.sort((one, other) -> compare(one, other.folded(), other.id()));
        return new Shelf<>(all);
    }

    Optional<T> find(String id) {
        long wanted = id.matches("-?\\d{1,18}") ? Long.parseLong(id) : 0;
        return entries.stream().filter(entry -> entry.id() == wanted).findFirst();
    }

    long highestId() {
        return Math.max(0, entries.stream().mapToLong(Listed::id).max().orElse(0));
    }

    /** The entries that have every word of the query. */
    Page<T> search(Caller caller, @Nullable String query, @Nullable String system, Page.Request page) {
        String[] words = Cells.fold(Cells.clean(query == null ? "" : query)).split(" +", 0);
        List<T> found = new ArrayList<>();
        for (int i = indexAfter(page.after()); i < entries.size() && found.size() <= page.limit(); i++) {
            T entry = entries.get(i);
            if (hasAll(entry, words)
                    && (system == null || system.isEmpty() || entry.isOn(system))
                    && caller.sees(entry.owners())) {
                found.add(entry);
            }
        }
        return page.cut(found, entry -> entry.id() + ":" + entry.folded());
    }

    /** Every ID of a system shares the start of its address, so that matches only whole. */
    static boolean idMatches(String id, @Nullable String address, String word) {
        return id.toLowerCase(Locale.ROOT).contains(word) || word.equalsIgnoreCase(address);
    }

    private static boolean hasAll(Listed entry, String[] words) {
        for (String word : words) {
            if (!entry.folded().contains(word) && !entry.hasDetail(word)) {
                return false;
            }
        }
        return true;
    }

    private int indexAfter(@Nullable String cursor) {
        if (cursor == null) {
            return 0;
        }
        String[] parts = cursor.split(":", 2);
        if (parts.length < 2 || !parts[0].matches("-?\\d{1,18}")) {
            throw Refusal.invalid("'after' cannot be " + Cells.quote(cursor) + "; give the 'next' of the page before");
        }
        long id = Long.parseLong(parts[0]);
        int index = 0;
        while (index < entries.size() && compare(entries.get(index), parts[1], id) <= 0) {
            index++;
        }
        return index;
    }

    private static int compare(Listed entry, String folded, long id) {
        int order = naturally(entry.folded(), folded);
        return order != 0 ? order : Long.compare(entry.id(), id);
    }

    /** Of two runs of digits the shorter is first, so Engine 2 comes before Engine 10. */
    private static int naturally(String one, String other) {
        int shared = Math.min(one.length(), other.length());
        int at = 0;
        while (at < shared && one.charAt(at) == other.charAt(at)) {
            at++;
        }
        int digits = digitsFrom(one, at);
        int otherDigits = digitsFrom(other, at);
        boolean inNumber = (digits > 0 && otherDigits > 0) || (at > 0 && isDigit(one.charAt(at - 1)));
        if (inNumber && digits != otherDigits) {
            return digits - otherDigits;
        }
        return at == shared ? one.length() - other.length() : one.charAt(at) - other.charAt(at);
    }

    private static int digitsFrom(String text, int start) {
        int end = start;
        while (end < text.length() && isDigit(text.charAt(end))) {
            end++;
        }
        return end - start;
    }

    private static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}
