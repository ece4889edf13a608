/** Accounts, tokens and sessions. */
@NullMarked
package io.crosspatch.control.access;

import org.jspecify.annotations.NullMarked;
