/** What the control room is told as it happens: bulletins and alarms. */
@NullMarked
package io.crosspatch.control.news;

import org.jspecify.annotations.NullMarked;
