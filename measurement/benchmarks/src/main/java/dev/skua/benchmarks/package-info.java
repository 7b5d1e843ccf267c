/**
 * JMH benchmarks. {@link dev.skua.benchmarks.Benchmarks} runs them and prints ratios. Most are a {@link
 * dev.skua.benchmarks.Contest}, in which the pools take turns in one JVM. Each checks its answer.
 */
@NullMarked
package dev.skua.benchmarks;

import org.jspecify.annotations.NullMarked;
