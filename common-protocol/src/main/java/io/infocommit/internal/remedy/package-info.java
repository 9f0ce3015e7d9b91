/** The names of what would cure a failure and of what a user chooses, and how a front end puts them into words. */
@NullMarked
package io.infocommit.internal.remedy;

import org.jspecify.annotations.NullMarked;
