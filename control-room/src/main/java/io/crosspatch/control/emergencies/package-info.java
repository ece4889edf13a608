/** Calls for help, as a dispatcher deals with them. */
@NullMarked
package io.crosspatch.control.emergencies;

import org.jspecify.annotations.NullMarked;
