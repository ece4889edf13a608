/** Logging in, and the resources for accounts, tokens and the audit trail. */
@NullMarked
package io.crosspatch.server.access;

import org.jspecify.annotations.NullMarked;
