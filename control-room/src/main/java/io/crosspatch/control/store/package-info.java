/** The database, embedded or not, and the queue that keeps it away from every call. */
@NullMarked
package io.crosspatch.control.store;

import org.jspecify.annotations.NullMarked;
