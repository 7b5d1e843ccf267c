/** The keys of {@code skua plan}. */
@NullMarked
package dev.skua.planner.question;

import org.jspecify.annotations.NullMarked;
