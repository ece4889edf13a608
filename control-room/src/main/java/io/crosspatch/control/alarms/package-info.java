/** The alarms that the gateway's links and faults give rise to. */
@NullMarked
package io.crosspatch.control.alarms;

import org.jspecify.annotations.NullMarked;
