/** A console's voice, over a WebSocket. */
@NullMarked
package io.crosspatch.server.desk;

import org.jspecify.annotations.NullMarked;
