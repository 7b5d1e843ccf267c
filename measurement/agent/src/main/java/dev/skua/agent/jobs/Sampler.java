package dev.skua.agent.jobs;

import dev.skua.agent.file.EventKind;
import dev.skua.agent.file.Journal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Samples waiting threads to find limits that the agent has no probes for, such as a semaphore or another library's
 * connection pool. A job counts as held up by a limit if it waits for a lock or a permit, or on the same object as
 * another job.
 */
final class Sampler {
    private static final Pattern LOCKS =
            Pattern.compile("java\\.util\\.concurrent\\.(Semaphore|locks\\.(Reentrant|Stamped)).*");
    private static final Pattern NO_LIMITS =
            Pattern.compile("java\\.util\\.concurrent\\.CountDownLatch.*|dev\\.skua\\.runtime\\..*");
    private static final Pattern JDK = Pattern.compile("(java|jdk|sun)\\..*");

    /**
     * On Java 17 a stack trace briefly stops all threads, so a round takes few traces and caches each lock's call site.
     */
    private static final int MOST_TRACES_IN_ROUND = 2;

    private static final int MOST_PLACES = 1000;

    private record Waiter(Thread thread, long job, boolean isAtMonitor) {}

    private final Map<Threads.Lock, String> places = new HashMap<>();
    private final Journal journal;
    private long lastRound;
    private int tracesLeft;

    Sampler(Journal journal) {
        this.journal = journal;
        lastRound = journal.now();
    }

    /** Takes one sample of the threads. Each wait that it finds is recorded as lasting since the previous sample. */
    void round(IdentityHashMap<Thread, ThreadState> threads) {
        long from = lastRound;
        long now = journal.now();
        lastRound = now;
        tracesLeft = MOST_TRACES_IN_ROUND;
        if (places.size() > MOST_PLACES) {
            places.clear();
        }
        waiters(threads).forEach((lock, waiters) -> {
            String place = isLimit(lock, waiters) ? placeOf(lock, waiters.get(0).thread) : null;
            if (place != null) {
                waiters.forEach(waiter -> journal.add(event -> event.begin(EventKind.BLOCKED, from, now)
                        .put(waiter.job)
                        .put(place)));
            }
        });
    }

    private static Map<Threads.Lock, List<Waiter>> waiters(IdentityHashMap<Thread, ThreadState> threads) {
        Map<Threads.Lock, List<Waiter>> waiters = new HashMap<>();
        for (Map.Entry<Thread, ThreadState> each : threads.entrySet()) {
            Thread thread = each.getKey();
            ThreadState state = each.getValue();
            Job job = state.job;
            if (job == null || !job.isRecorded() || state.waitsForConnection) {
                continue;
            }
            boolean isAtMonitor = thread.getState() == Thread.State.BLOCKED;
            Threads.Lock lock = Threads.lockOf(thread);
            // A worker whose job has ended meanwhile waits on its pool's queue, with all the other idle workers.
            if (lock != null && !job.hasEnded && !state.waitsForConnection) {
                waiters.computeIfAbsent(lock, unused -> new ArrayList<>())
                        .add(new Waiter(thread, job.id(), isAtMonitor));
            }
        }
        return waiters;
    }

    private static boolean isLimit(Threads.Lock lock, List<Waiter> waiters) {
        return (waiters.size() > 1
                        || waiters.get(0).isAtMonitor
                        || LOCKS.matcher(lock.className()).matches())
                && !NO_LIMITS.matcher(lock.className()).matches();
    }

    /** The innermost method outside the JDK in which threads wait for the lock; null if that cannot be found now. */
    private @Nullable String placeOf(Threads.Lock lock, Thread waiter) {
        if (!places.containsKey(lock) && tracesLeft-- > 0) {
            StackTraceElement[] stack = waiter.getStackTrace();
            if (stack.length > 0 && lock.equals(Threads.lockOf(waiter))) {
                StackTraceElement frame = Arrays.stream(stack)
                        .filter(each -> !JDK.matcher(each.getClassName()).matches())
                        .findFirst()
                        .orElse(stack[0]);
                places.put(lock, frame.getClassName() + "." + frame.getMethodName());
            }
        }
        return places.get(lock);
    }
}
