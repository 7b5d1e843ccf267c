package dev.skua.runtime.programs;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.WhenFull;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** Runs each seeded {@link Service} on the JDK's pools, and then on every kind of scheduler that must finish it too. */
public final class RandomServices {
    /** The kinds of scheduler, and when each must finish a program. */
    public enum Claim {
        /** If the jobs come from outside, and a ThreadPoolExecutor of the same size finishes. */
        FIXED,
        /** If either of the JDK's pools finishes with under 4,000 threads, or the program cannot need so many. */
        ELASTIC,
        /** If the jobs announce their waits, and wait only for their children and for earlier jobs. */
        HARD_CAP
    }

    private static final int MOST_THREADS = 4000;
    private static final int HARD_CAP = 128;
    /** A JDK pool that only pauses for so long is taken to hang, and the program then proves less. */
    private static final Duration PATIENCE_WITH_JDK = Duration.ofMillis(150);

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** How many programs each claim has been tested on. */
    public final Map<Claim, Integer> tested = new TreeMap<>();

    /** Returns a report if a scheduler hangs or goes wrong on the program of this seed. */
    public Optional<String> run(long seed) throws InterruptedException {
        SplittableRandom random = new SplittableRandom(seed);
        Service service = Service.generate(random);
        int workers = 1 + random.nextInt(4);
        boolean fixedPoolFinishes = finishesOn(service, new ScheduledThreadPoolExecutor(workers));
        boolean forkJoinPoolFinishes = finishesOn(service, forkJoinPool(workers));
        for (Claim claim : Claim.values()) {
            boolean applies =
                    switch (claim) {
                        case FIXED -> fixedPoolFinishes && service.isFromOutside();
                        case ELASTIC ->
                            fixedPoolFinishes || forkJoinPoolFinishes || service.mostBlocked() < MOST_THREADS;
                        case HARD_CAP -> service.announces() && service.needsFewThreads();
                    };
            Optional<String> report = applies ? test(claim, service, workers, random.split()) : Optional.empty();
            if (report.isPresent()) {
                return Optional.of("seed " + seed + ", " + claim + ": " + report.get());
            }
        }
        return Optional.empty();
    }

    private static ForkJoinPool forkJoinPool(int workers) {
        return new ForkJoinPool(
                workers,
                ForkJoinPool.defaultForkJoinWorkerThreadFactory,
                null,
                false,
                0,
                MOST_THREADS - 1,
                1,
                pool -> true,
                1,
                TimeUnit.MINUTES);
    }

    private static boolean finishesOn(Service service, ExecutorService pool) throws InterruptedException {
        ServiceRun run = new ServiceRun(service, pool);
        boolean finishes = run.finishes(PATIENCE_WITH_JDK);
        run.abandon();
        return finishes && run.faults.isEmpty();
    }

    private Optional<String> test(Claim claim, Service service, int workers, SplittableRandom random)
            throws InterruptedException {
        tested.merge(claim, 1, Integer::sum);
        Scheduler.Builder builder = Scheduler.builder()
                .workers(workers)
                .policy(RandomPrograms.SHARING.get(random.nextInt(RandomPrograms.SHARING.size())))
                .elastic(claim == Claim.ELASTIC);
        String settings = random.nextBoolean() ? addSettings(builder, claim, service, random) : "";
        Scheduler pool = (claim == Claim.HARD_CAP ? builder.maxSpareThreads(HARD_CAP) : builder).build();
        ServiceRun run = new ServiceRun(service, pool);
        if (random.nextBoolean()) {
            keepResizing(pool, workers, random.split());
            settings += ", resized";
        }
        if (!run.finishes(PATIENCE)) {
            run.faults.add("it hangs");
        }
        String state = pool.toString();
        run.abandon();
        return run.faults.isEmpty()
                ? Optional.empty()
                : Optional.of(run.faults.stream().distinct().toList() + "\n" + state + "\nannounces: "
                        + service.announces() + settings + "\n"
                        + service.phases().stream().map(Object::toString).collect(Collectors.joining("\n")));
    }

    /** Turns on the settings for services, as far as the program can finish under them, and names them. */
    private static String addSettings(
            Scheduler.Builder builder, Claim claim, Service service, SplittableRandom random) {
        // A caller that ran a party of a barrier would never submit the others, and a relay would fill its stack.
        boolean callerMayRun = service.needsFewThreads()
                && service.bursts().stream().noneMatch(burst -> burst.shape() == Service.Shape.RELAY);
        WhenFull whenFull = callerMayRun && random.nextBoolean() ? WhenFull.CALLER_RUNS : WhenFull.BLOCK;
        boolean runsInPlace = claim != Claim.FIXED && random.nextBoolean();
        builder.decorator(job -> () -> job.run())
                .runInPlace(runsInPlace)
                .maxWaiting(1 + random.nextInt(1000))
                .whenFull(whenFull);
        return ", " + whenFull + (runsInPlace ? "" : ", no runs in place");
    }

    /** The pool never gets smaller than the JDK's that it is compared with. */
    private static void keepResizing(Scheduler pool, int least, SplittableRandom random) {
        Thread resizer = new Thread(() -> {
            while (!pool.isShutdown()) {
                pool.resize(least + random.nextInt(4));
                LockSupport.parkNanos(2_000_000);
            }
        });
        resizer.setDaemon(true);
        resizer.start();
    }
}
