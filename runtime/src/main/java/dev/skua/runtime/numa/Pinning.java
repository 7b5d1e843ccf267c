package dev.skua.runtime.numa;

import dev.skua.runtime.metrics.Log;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Ties workers to CPUs, and remembers why that failed, if it did. */
public final class Pinning {
    /** The process's CPUs, and the JVM's count of them, from before the first thread was pinned. */
    private record Unpinned(List<Integer> cpus, int processors) {}

    private static final AtomicReference<@Nullable Unpinned> UNPINNED = new AtomicReference<>();

    private static volatile boolean hasPinnedAny;

    private final List<List<Integer>> cpusOfWorker = new ArrayList<>();
    private final Victims victims;
    private final CountDownLatch tried;
    private final AtomicReference<@Nullable String> failure = new AtomicReference<>();

    /** A worker gets the CPUs of its node if the policy knows them, and otherwise one of {@code all}, in turn. */
    public Pinning(List<Integer> all, StealRules rules, Victims victims, int workers, boolean onDemand) {
        this.victims = victims;
        UNPINNED.compareAndSet(null, new Unpinned(all, Runtime.getRuntime().availableProcessors()));
        for (int worker = 0; worker < workers; worker++) {
            List<Integer> node = rules.groups().get(victims.groupOf(worker)).cpus();
            cpusOfWorker.add(node.isEmpty() ? List.of(all.get(worker % all.size())) : node);
        }
        tried = new CountDownLatch(onDemand ? 0 : workers);
    }

    /**
     * The processors of the process. The JVM counts those of the calling thread, and may keep a pinned thread's answer
     * for others.
     */
    public static int availableProcessors() {
        Unpinned before = UNPINNED.get();
        return Math.max(Runtime.getRuntime().availableProcessors(), before == null ? 1 : before.processors);
    }

    /** Gives the calling thread all the process's CPUs, in case it has inherited those of a pinned one. */
    public static void unpinCaller() {
        Unpinned before = hasPinnedAny ? UNPINNED.get() : null;
        if (before != null) {
            try {
                NativeAffinity.restrictCallerTo(before.cpus);
            } catch (RuntimeException e) {
                // The process has lost those CPUs since, and the system has chosen others.
            }
        }
    }

    /** Pins the calling thread. A spare may replace any worker of its group, and so gets the CPUs of them all. */
    public void pinCaller(int worker, boolean spare) {
        List<Integer> cpus = spare ? cpusOfGroup(victims.groupOf(worker)) : cpusOfWorker.get(worker);
        try {
            NativeAffinity.restrictCallerTo(cpus);
            hasPinnedAny = true;
        } catch (NoClassDefFoundError e) {
            fail("it needs JNA (net.java.dev.jna:jna), which could not be loaded: " + e.getMessage());
        } catch (LinkageError e) {
            fail("sched_setaffinity, which only Linux has, could not be reached: " + e.getMessage());
        } catch (RuntimeException e) {
            fail("the system refused CPUs " + cpus + ": " + e.getMessage());
        } finally {
            if (!spare) {
                tried.countDown();
            }
        }
    }

    private List<Integer> cpusOfGroup(int group) {
        int first = victims.firstOf(group);
        return cpusOfWorker.subList(first, first + victims.sizeOf(group)).stream()
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    private void fail(String reason) {
        if (failure.compareAndSet(null, reason)) {
            Log.warn("Workers run unpinned: " + reason, null);
        }
    }

    /**
     * Why pinning failed, if it did. First waits until every worker has tried to pin itself, unless workers start on
     * demand.
     */
    public Optional<String> failure() {
        try {
            tried.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Optional.ofNullable(failure.get());
    }
}
