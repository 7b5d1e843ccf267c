/**
 * JMH benchmarks. {@link dev.skua.benchmarks.Benchmarks} runs them and prints ratios. Rows that differ only in the
 * parameter {@code pool} are compared with each other, and every benchmark checks its answer.
 */
@NullMarked
package dev.skua.benchmarks;

import org.jspecify.annotations.NullMarked;
