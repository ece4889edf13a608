/** What changes in service, and who may change it. */
@NullMarked
package io.crosspatch.control;

import org.jspecify.annotations.NullMarked;
