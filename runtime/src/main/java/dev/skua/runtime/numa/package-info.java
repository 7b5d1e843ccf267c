/** What the scheduler asks of the host: its NUMA nodes, and tying a thread to some CPUs. */
@NullMarked
package dev.skua.runtime.numa;

import org.jspecify.annotations.NullMarked;
