package dev.skua.runtime.harness;

import java.util.function.IntToDoubleFunction;
import java.util.function.LongSupplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/**
 * The clocks of workers that probe at a finite rate, as in the papers' models.
 *
 * @param unitNanos the mean service time, which is the unit of the policy's rates
 * @param seed the seed of the workers' random choices
 * @param replication which of the seed's runs this is
 * @param elapsedNanos the time since the schedule began
 * @param transferTime draws the time that moved tasks travel, as a multiple of its mean
 * @param rebalanceChance for a worker's load, the chance that a tick of its clock for rebalancing leads to a try
 */
public record Pacing(
        long unitNanos,
        long seed,
        int replication,
        LongSupplier elapsedNanos,
        ToDoubleFunction<RandomGenerator> transferTime,
        IntToDoubleFunction rebalanceChance) {}
