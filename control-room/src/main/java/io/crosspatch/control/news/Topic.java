package io.crosspatch.control.news;

/** What a bulletin is about. */
public enum Topic {
    EMERGENCY_RAISED("emergency.raised"),
    /** Its location or its initiator's name has changed. */
    EMERGENCY_UPDATED("emergency.updated"),
    EMERGENCY_ACKNOWLEDGED("emergency.acknowledged"),
    EMERGENCY_ENDED("emergency.ended"),
    ALARM_RAISED("alarm.raised"),
    ALARM_CLEARED("alarm.cleared"),
    CALL_BEGAN("call.began"),
    CALL_ENDED("call.ended"),
    OVER_RECORDED("over.recorded"),
    SYSTEM_CHANGED("system.changed"),
    SYSTEM_REMOVED("system.removed"),
    PATCH_CHANGED("patch.changed"),
    PATCH_REMOVED("patch.removed");

    private final String label;

    Topic(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }
}
