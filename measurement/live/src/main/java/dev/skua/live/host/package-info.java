/** The machine: what it is, where its CPU time goes, and how exact its timers are. */
@NullMarked
package dev.skua.live.host;

import org.jspecify.annotations.NullMarked;
