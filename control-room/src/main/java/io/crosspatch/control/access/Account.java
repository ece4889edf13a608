package io.crosspatch.control.access;

import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** @param passwordSession the digest of the session in which the password was set, if it was the owner's */
record Account(String name, String passwordHash, @Nullable String passwordSession, Rights rights) {
    static Account read(ResultSet row) throws SQLException {
        return new Account(
                row.getString("name"),
                row.getString("password_hash"),
                row.getString("password_session"),
                Rights.read(row));
    }

    /** It changes with the password, and differs for a later account of the same name. */
    String stamp() {
        return Secrets.derive("stamp", passwordHash);
    }

    Accounts.AccountView view() {
        return new Accounts.AccountView(name, rights.role(), rights.agency(), rights.hearsLosingAudio());
    }

    @Override
    public String toString() {
        return name;
    }
}
