/** Call records, their audio, and how long they are kept. */
@NullMarked
package io.crosspatch.control.records;

import org.jspecify.annotations.NullMarked;
