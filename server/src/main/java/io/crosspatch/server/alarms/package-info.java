/** The alarms' resource, and what raises them. */
@NullMarked
package io.crosspatch.server.alarms;

import org.jspecify.annotations.NullMarked;
