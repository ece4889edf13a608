package io.crosspatch.control.store;

import io.crosspatch.control.agency.Caller;
import io.crosspatch.control.agency.Role;
import io.crosspatch.core.identity.Owners;
import java.util.List;

/** The {@code agencies} column of a table: empty for what is common, or else such as {@code ,fire,police,}. */
public final class OwnersColumn {
    private OwnersColumn() {}

    public static String write(Owners owners) {
        return owners.isCommon() ? "" : "," + String.join(",", owners.agencies()) + ",";
    }

    public static Owners read(String column) {
        return column.isEmpty()
                ? Owners.EVERYONE
                : Owners.of(column.substring(1).split(",", 0));
    }

    /** A condition for the rows over which the caller has the role. Adds its parameters to {@code values}. */
    public static String reachedBy(Caller caller, Role needed, List<Object> values) {
        if (caller.agency() == null) {
            return caller.role().includes(needed) ? "TRUE" : "FALSE";
        }
        StringBuilder condition = new StringBuilder(caller.may(needed, Owners.EVERYONE) ? "(agencies = ''" : "(FALSE");
        caller.reach().forEach((agency, role) -> {
            if (role.includes(needed)) {
                condition.append(" OR POSITION(? IN agencies) > 0");
                values.add("," + agency + ",");
            }
        });
        return condition.append(')').toString();
    }
}
