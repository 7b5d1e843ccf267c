package dev.skua.runtime;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import dev.skua.runtime.core.Parking;
import dev.skua.runtime.core.Settings;
import dev.skua.runtime.core.StackProbe;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuarantee;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;

/**
 * Runs one of the {@link Interleavings} under Lincheck's model checker. It is {@code runConcurrentTest} with options:
 * what plays no part in a protocol is passed over, and a park ends only by an unpark.
 */
public final class ModelChecker {
    private static Interleavings program;

    /** What the operation must look like from outside: it returns. */
    public static final class Returns {
        public void play() {}
    }

    /** Out of the checker's sight, which would otherwise reset it before each run. */
    static final class Tally {
        private static int runs;

        static void count() {
            runs++;
        }
    }

    /** The one operation, which starts all the other threads. */
    @Operation
    public void play() {
        Tally.count();
        program.playOnce();
    }

    /** The name of a program, and how many interleavings to explore. It throws if one hangs or fails. */
    public static void main(String[] arguments) {
        program = Interleavings.valueOf(arguments[0]);
        new ModelCheckingOptions()
                .threads(1)
                .actorsPerThread(1)
                .actorsBefore(0)
                .actorsAfter(0)
                .iterations(1)
                .invocationsPerIteration(Integer.parseInt(arguments[1]))
                .minimizeFailedScenario(false)
                // The first run rewrites every class that it meets.
                .invocationTimeout$lincheck(TimeUnit.MINUTES.toMillis(5))
                .sequentialSpecification(Returns.class)
                .addGuarantee(all(Tally.class, IdentityHashes.class, StackProbe.class, SplittableRandom.class)
                        .ignore())
                .addGuarantee(
                        all(Settings.class, StealRules.class, Victims.class).ignore())
                // In a muted method a park does not end spuriously, which would hide a missing unpark.
                .addGuarantee(all(Parking.class).mute$lincheck())
                .check(ModelChecker.class);
        System.out.println("explored " + Tally.runs);
    }

    private static ManagedStrategyGuarantee.GuaranteeBuilder all(Class<?>... classes) {
        return forClasses(Arrays.stream(classes).map(Class::getName).toArray(String[]::new))
                .allMethods();
    }
}
