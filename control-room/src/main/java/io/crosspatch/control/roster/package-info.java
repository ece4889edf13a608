/** The stored roster: users and talkgroups, changed one by one or by import. */
@NullMarked
package io.crosspatch.control.roster;

import org.jspecify.annotations.NullMarked;
