/** The webhooks and the agencies' own routes, in service. */
@NullMarked
package io.crosspatch.server.dispatch;

import org.jspecify.annotations.NullMarked;
