package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecorderTest {
    @TempDir
    Path folder;

    /** The events of the pool named "pool", in order of submission. It is shut down on the way. */
    private List<RecordedEvent> record(ExecutorService pool, Callable<?> work) throws Exception {
        try (Recording recording = new Recording()) {
            recording.start();
            work.call();
            pool.shutdown();
            assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
            recording.dump(folder.resolve("jobs.jfr"));
        }
        return RecordingFile.readAllEvents(folder.resolve("jobs.jfr")).stream()
                .filter(event -> event.getEventType().getName().equals("dev.skua.Job")
                        && event.getString("pool").equals("pool"))
                .sorted(Comparator.comparingLong(event -> event.getLong("number")))
                .toList();
    }

    private static ExecutorService pool(String kind, int size) {
        return switch (kind) {
            case "scheduler" -> Scheduler.builder().workers(size).name("pool").build();
            case "renamed" -> Recorder.wrap(Scheduler.builder().workers(size).build(), "pool");
            case "forkjoin" -> Recorder.wrap(new ForkJoinPool(size), "pool");
            default -> Recorder.wrap(Executors.newFixedThreadPool(size), "pool");
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"scheduler", "renamed", "forkjoin", "threadpool"})
    void everyWayInGivesOneEventAndOnlyWhileRecording(String kind) throws Exception {
        ExecutorService pool = pool(kind, 3);
        pool.submit(() -> 0).get();
        List<RecordedEvent> events = record(pool, () -> {
            pool.execute(() -> {});
            assertThat(pool.submit(() -> 1).get()).isEqualTo(1);
            assertThat(pool.submit(() -> {}, 2).get()).isEqualTo(2);
            assertThat(pool.invokeAll(List.<Callable<Integer>>of(() -> 3, () -> 4))
                            .get(1)
                            .get())
                    .isEqualTo(4);
            assertThat(pool.invokeAny(List.<Callable<Integer>>of(() -> 5))).isEqualTo(5);
            return assertThatThrownBy(pool.submit(() -> Objects.checkIndex(1, 0))::get)
                    .isInstanceOf(ExecutionException.class);
        });
        assertThat(events).extracting(event -> event.getLong("number")).containsExactly(1L, 2L, 3L, 4L, 5L, 6L, 7L);
        assertThat(events).extracting(event -> event.getInt("workers")).containsOnly(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"scheduler", "threadpool"})
    void anEventTellsWaitingFromRunningFromComputing(String kind) throws Exception {
        ExecutorService pool = pool(kind, 1);
        Duration nap = Duration.ofMillis(100);
        CountDownLatch queued = new CountDownLatch(1);
        List<RecordedEvent> events = record(pool, () -> {
            Future<?> sleeper = pool.submit(() -> {
                queued.await();
                Thread.sleep(nap.toMillis());
                return null;
            });
            pool.execute(() -> {
                ThreadMXBean threads = ManagementFactory.getThreadMXBean();
                for (long start = threads.getCurrentThreadCpuTime();
                        threads.getCurrentThreadCpuTime() - start < 21_000_000; ) {
                    Thread.onSpinWait();
                }
            });
            queued.countDown();
            return sleeper.get();
        });
        assertThat(events.get(0).getDuration("runTime")).isGreaterThanOrEqualTo(nap);
        assertThat(events.get(0).getDuration("cpuTime")).isLessThan(nap.dividedBy(2));
        assertThat(events.get(1).getDuration("waitTime")).isGreaterThanOrEqualTo(nap);
        assertThat(events.get(1).getDuration("cpuTime"))
                .isBetween(Duration.ofMillis(20), events.get(1).getDuration("runTime"));
        assertThat(events.get(1).getStartTime())
                .as("it starts at the submission")
                .isBefore(events.get(0).getEndTime());
    }

    @Test
    void eachJobHasTheSizeOfThePoolAtItsSubmission() throws Exception {
        Scheduler pool = Scheduler.builder().workers(1).name("pool").build();
        Callable<?> work = () -> {
            pool.execute(() -> {});
            pool.resize(3);
            return pool.submit(() -> 1).get();
        };
        assertThat(record(pool, work))
                .extracting(event -> event.getInt("workers"))
                .containsExactly(1, 3);
    }

    @Test
    void aPoolThatGrowsHasNoSize() throws Exception {
        for (ExecutorService own : List.of(
                Executors.newCachedThreadPool(),
                Scheduler.builder().elastic(true).build())) {
            ExecutorService pool = Recorder.wrap(own, "pool");
            assertThat(record(pool, () -> pool.submit(() -> 1).get()))
                    .extracting(event -> event.getInt("workers"))
                    .containsExactly(0);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"scheduler", "threadpool"})
    void shutdownNowReturnsTheJobsThemselves(String kind) throws Exception {
        ExecutorService pool = pool(kind, 1);
        CountDownLatch started = new CountDownLatch(1);
        Runnable waiting = () -> {};
        record(pool, () -> {
            Future<?> unused = pool.submit(() -> {
                started.countDown();
                return new CountDownLatch(1).await(1, TimeUnit.MINUTES);
            });
            started.await();
            pool.execute(waiting);
            return assertThat(pool.shutdownNow()).containsExactly(waiting);
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"scheduler", "forkjoin"})
    void aJobThatRunsInsideAnotherIsNotCountedTwice(String kind) throws Exception {
        ExecutorService pool = Recorder.wrap(pool(kind, 1), "pool");
        List<RecordedEvent> events = record(pool, () -> {
            CountDownLatch done = new CountDownLatch(1);
            Future<?> unused = pool.submit(() -> {
                int inner = pool.submit(() -> 1).get();
                done.countDown();
                return inner;
            });
            return done.await(1, TimeUnit.MINUTES);
        });
        assertThat(events).extracting(event -> event.getLong("number")).containsExactly(1L);
    }

    @Test
    void aHandlerCanStillCancelARejectedFuture() throws Exception {
        ExecutorService pool = Recorder.wrap(
                new ThreadPoolExecutor(
                        1,
                        1,
                        0,
                        TimeUnit.SECONDS,
                        new SynchronousQueue<>(),
                        (job, own) -> ((Future<?>) job).cancel(false)),
                "pool");
        FutureTask<Integer> future = new FutureTask<>(() -> 1);
        record(pool, () -> {
            pool.shutdown();
            pool.execute(future);
            return null;
        });
        assertThat(future).isCancelled();
    }

    @Test
    void aPriorityQueueIsRefusedAtOnceAndNotWhenARecordingStarts() {
        ExecutorService pool = new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new PriorityBlockingQueue<>());
        assertThatThrownBy(() -> Recorder.wrap(pool, "pool")).hasMessageContaining("priority queue");
    }

    @ParameterizedTest
    @ValueSource(strings = {"forkjoin", "threadpool"})
    void theCloseThatAContainerFindsShutsThePoolDown(String kind) throws Exception {
        ExecutorService pool = pool(kind, 1);

        pool.getClass().getMethod("close").invoke(pool);

        assertThat(pool.isShutdown()).isTrue();
    }

    @Test
    void aForkJoinPoolStillFindsTheTasksThatAWaitingThreadMayRun() throws Exception {
        List<Runnable> queued = new ArrayList<>();
        ExecutorService pool = Recorder.wrap(
                new ForkJoinPool(1) {
                    @Override
                    public void execute(Runnable job) {
                        queued.add(job);
                        super.execute(job);
                    }
                },
                "pool");
        ForkJoinTask<?> own = ForkJoinTask.adapt(() -> {});

        List<RecordedEvent> events = record(pool, () -> {
            pool.execute((Runnable) own);
            return CompletableFuture.supplyAsync(() -> 1, pool).get();
        });

        assertThat(queued.get(0)).isSameAs(own);
        assertThat(queued.get(1))
                .isInstanceOf(ForkJoinTask.class)
                .isInstanceOf(CompletableFuture.AsynchronousCompletionTask.class);
        assertThat(events).hasSize(1);
    }
}
