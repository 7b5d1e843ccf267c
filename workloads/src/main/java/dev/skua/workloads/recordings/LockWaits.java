package dev.skua.workloads.recordings;

import dev.skua.workloads.TraceNote;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.jfr.consumer.RecordedClass;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordedFrame;
import jdk.jfr.consumer.RecordedStackTrace;

/**
 * Finds limits that a recording shows and a replay does not have: places where jobs wait for something that they share. That
 * is a lock or a permit, any object on which two jobs wait at once, or a job of another pool that has a size.
 */
final class LockWaits {
    private static final Pattern LOCKS =
            Pattern.compile("java\\.util\\.concurrent\\.(Semaphore|locks\\.(Reentrant|Stamped)).*");
    private static final Pattern FUTURES =
            Pattern.compile("java\\.util\\.concurrent\\.(FutureTask|CompletableFuture|ForkJoinTask).*");
    private static final Pattern NO_LIMITS =
            Pattern.compile("java\\.util\\.concurrent\\.CountDownLatch.*|dev\\.skua\\.runtime\\..*");
    private static final Pattern JDK = Pattern.compile("(java|jdk|sun)\\..*");

    /**
     * A call site is reported only if jobs wait there this often, and the waits are spread over {@link #LEAST_SPREAD}
     * of the recording. That rules out a single stall of all jobs.
     */
    private static final int LEAST_WAITS = 5;

    private static final double LEAST_SPREAD = 0.05;

    /** The waits must also be this share of the run times. Flight Recorder has only the long waits, so less is asked there. */
    private static final double LEAST_SAMPLED_SHARE = 0.005;

    private static final double LEAST_EVENT_SHARE = 0.0005;

    /** In seconds. A job that waits for another wakes about when that ends. */
    private static final double WAKING = 0.001;

    private static final int MOST_NAMED = 3;

    private enum Kind {
        LOCK,
        FUTURE,
        OTHER
    }

    private record Runner(int part, long thread) {}

    private record Wait(String place, double from, double to) {}

    private record Event(Runner runner, Kind kind, long address, Wait time) {}

    private final List<Event> events = new ArrayList<>();
    private final Map<Long, List<Wait>> samples = new HashMap<>();

    /** The JDK's reader gives one object for all equal stack traces of a chunk. */
    private final Map<RecordedStackTrace, String> places = new WeakHashMap<>();

    /** Adds a wait that the agent sampled. The agent has already checked that it is a wait for something shared. */
    void addSample(long job, String place, double from, double to) {
        samples.computeIfAbsent(job, id -> new ArrayList<>()).add(new Wait(place, from, to));
    }

    /** A wait on no object is a sleep, and so is one that lasts until its timeout. */
    void add(RecordedEvent event, int part, long thread, double from, double to) {
        boolean isPark = event.hasField("parkedClass");
        RecordedClass type = event.getClass(isPark ? "parkedClass" : "monitorClass");
        if (type == null || NO_LIMITS.matcher(type.getName()).matches() || hasTimedOut(event)) {
            return;
        }
        Kind kind =
                event.hasField("previousOwner") || LOCKS.matcher(type.getName()).matches()
                        ? Kind.LOCK
                        : FUTURES.matcher(type.getName()).matches() ? Kind.FUTURE : Kind.OTHER;
        RecordedStackTrace stack = event.getStackTrace();
        String place = stack == null || stack.getFrames().isEmpty()
                ? type.getName()
                : places.computeIfAbsent(stack, LockWaits::placeOf);
        events.add(new Event(new Runner(part, thread), kind, event.getLong("address"), new Wait(place, from, to)));
    }

    private static boolean hasTimedOut(RecordedEvent event) {
        if (event.hasField("timedOut")) {
            return event.getBoolean("timedOut");
        }
        Duration timeout = event.hasField("timeout") ? event.getDuration("timeout") : Duration.ZERO;
        return timeout.compareTo(Duration.ZERO) > 0 && event.getDuration().compareTo(timeout) >= 0;
    }

    /** The innermost method outside the JDK. */
    private static String placeOf(RecordedStackTrace stack) {
        List<String> methods = stack.getFrames().stream()
                .map(RecordedFrame::getMethod)
                .map(method -> method.getType().getName() + "." + method.getName())
                .toList();
        return methods.stream()
                .filter(method -> !JDK.matcher(method).matches())
                .findFirst()
                .orElse(methods.get(0));
    }

    /**
     * The places that hold up these jobs, the worst first.
     *
     * @param others the other pools of the recording
     */
    List<TraceNote> limitsOf(List<Job> jobs, Collection<RecordedPool> others) {
        double work = jobs.stream().mapToDouble(Job::ran).sum();
        DoubleSummaryStatistics starts = jobs.stream().mapToDouble(Job::start).summaryStatistics();
        double span = starts.getMax() - starts.getMin();
        List<Wait> sampled = jobs.stream()
                .flatMap(job -> samples.getOrDefault(job.id(), List.of()).stream())
                .toList();
        return Stream.concat(
                        weighty(sampled, LEAST_SAMPLED_SHARE * work, span),
                        weighty(shared(within(jobs), others), LEAST_EVENT_SHARE * work, span))
                .sorted(Comparator.comparingDouble(LockWaits::seconds).reversed())
                .limit(MOST_NAMED)
                .<TraceNote>map(waits -> new TraceNote.UnknownLimit(waits.get(0).place, seconds(waits) / work))
                .toList();
    }

    private static double seconds(List<Wait> waits) {
        return waits.stream().mapToDouble(wait -> wait.to - wait.from).sum();
    }

    private static Stream<List<Wait>> weighty(List<Wait> all, double leastSeconds, double span) {
        return all.stream()
                .collect(Collectors.groupingBy(Wait::place, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(waits -> {
                    DoubleSummaryStatistics times =
                            waits.stream().mapToDouble(Wait::to).summaryStatistics();
                    return waits.size() >= LEAST_WAITS
                            && seconds(waits) >= leastSeconds
                            && times.getMax() - times.getMin() >= LEAST_SPREAD * span;
                });
    }

    /** The waits that happened inside these jobs. Most others are those of idle workers waiting for a job. */
    private List<Event> within(List<Job> jobs) {
        Map<Runner, NavigableMap<Double, Event>> byRunner = new HashMap<>();
        events.forEach(event -> byRunner.computeIfAbsent(event.runner, runner -> new TreeMap<>())
                .put((event.time.from + event.time.to) / 2, event));
        return jobs.stream()
                .flatMap(job -> Optional.ofNullable(byRunner.get(new Runner(job.part(), job.thread()))).stream()
                        .flatMap(own -> own.subMap(job.start(), job.end()).values().stream()))
                .toList();
    }

    private static List<Wait> shared(List<Event> inJobs, Collection<RecordedPool> others) {
        Set<String> crowded = inJobs.stream()
                .collect(Collectors.groupingBy(event -> List.of(event.runner.part, event.address)))
                .values()
                .stream()
                .flatMap(LockWaits::overlapping)
                .collect(Collectors.toSet());
        double[] ends = inJobs.isEmpty()
                ? new double[0]
                : others.stream()
                        .filter(RecordedPool::hasSize)
                        .flatMap(pool -> pool.jobs.stream())
                        .mapToDouble(Job::end)
                        .sorted()
                        .toArray();
        // A wait for a future may end just as a job of another pool does by chance, so over 80% of the waits at a place
        // must do so.
        Map<String, Double> endingWithJobs = inJobs.stream()
                .filter(event -> event.kind == Kind.FUTURE)
                .map(Event::time)
                .collect(Collectors.groupingBy(
                        Wait::place, Collectors.averagingDouble(wait -> isNear(ends, wait.to) ? 1 : 0)));
        return inJobs.stream()
                .filter(event -> event.kind == Kind.LOCK
                        || crowded.contains(event.time.place)
                        || endingWithJobs.getOrDefault(event.time.place, 0.0) > 0.8)
                .map(Event::time)
                .toList();
    }

    /** The places of those waits on one object that begin before an earlier one has ended. */
    private static Stream<String> overlapping(List<Event> onOneObject) {
        List<Wait> waits = onOneObject.stream()
                .filter(event -> event.kind == Kind.OTHER)
                .map(Event::time)
                .sorted(Comparator.comparingDouble(Wait::from))
                .toList();
        return IntStream.range(1, waits.size())
                .filter(wait -> waits.get(wait).from < waits.get(wait - 1).to)
                .mapToObj(wait -> waits.get(wait).place);
    }

    private static boolean isNear(double[] sorted, double time) {
        int next = Math.abs(Arrays.binarySearch(sorted, time - WAKING) + 1);
        return next < sorted.length && sorted[next] <= time + WAKING;
    }
}
