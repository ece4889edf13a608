/** Reads the lists of radios and talkgroups that agencies already have, in whatever state they were saved. */
@NullMarked
package io.crosspatch.control.roster.lists;

import org.jspecify.annotations.NullMarked;
