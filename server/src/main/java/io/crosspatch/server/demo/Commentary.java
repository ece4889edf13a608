package io.crosspatch.server.demo;

import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;

/** Says what happens in the live demo, and keeps the login from scrolling out of sight. Safe on any thread. */
final class Commentary {
    private static final int LINES_A_SCREEN = 16;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss");

    private final Narrator narrator;
    private final ConsoleLogin login;
    private long lines;

    Commentary(Narrator narrator, ConsoleLogin login) {
        this.narrator = narrator;
        this.login = login;
    }

    synchronized void say(String where, String words) {
        narrator.announce("%s %-8s %s".formatted(TIME.format(LocalTime.now(ZoneId.systemDefault())), where, words));
        if (++lines % LINES_A_SCREEN == 0) {
            login.announce(narrator);
        }
    }
}
