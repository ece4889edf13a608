/** Sends the gateway's news to dispatch systems. */
@NullMarked
package io.crosspatch.control.dispatch;

import org.jspecify.annotations.NullMarked;
