package dev.skua.benchmarks;

import com.sun.tools.attach.VirtualMachine;
import dev.skua.runtime.Recorder;
import dev.skua.runtime.Scheduler;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import jdk.jfr.Recording;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The time that recording adds to a job, measured on one worker whose jobs each submit the next. The recorder limits
 * how often it reads the CPU time, so it costs most when jobs are long enough to need a reading each.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Recorded.JOBS)
@Fork(
        value = 2,
        jvmArgsPrepend = {
            "-Xms256m",
            "-Xmx256m",
            "-XX:+AlwaysPreTouch",
            "-XX:+UseSerialGC",
            "-Djdk.attach.allowAttachSelf"
        })
@Warmup(iterations = 3, time = 800, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 9, time = 100, timeUnit = TimeUnit.MILLISECONDS)
public class Recorded {
    static final int JOBS = 2000;

    @Param({
        "threadpool",
        "threadpool agent",
        "threadpool agent ended",
        "threadpool agent ended earlier",
        "threadpool wrapped",
        "threadpool wrapped recording",
        "scheduler",
        "scheduler agent",
        "scheduler recording"
    })
    public String scenario = "";

    private ExecutorService pool = Executors.newFixedThreadPool(1);
    private @Nullable Recording recording;

    @Setup
    public void start() throws Exception {
        pool = scenario.contains("scheduler")
                ? Scheduler.builder().workers(1).build()
                : scenario.contains("wrapped") ? Recorder.wrap(pool, "pool") : pool;
        if (scenario.contains("recording")) {
            recording = new Recording();
            recording.setMaxSize(50_000_000);
            recording.start();
        } else if (scenario.contains("agent")) {
            // Start the worker before the agent loads, except in the "earlier" scenario. The order matters: the JVM
            // does not compile the loop of a worker that was already running when its class was changed.
            if (!scenario.contains("earlier")) {
                pool.submit(() -> {}).get();
            }
            loadAgent(scenario.contains("ended") ? ",duration=100ms" : "");
            for (Thread thread : Thread.getAllStackTraces().keySet()) {
                if (scenario.contains("ended") && thread.getName().equals("skua-agent")) {
                    thread.join();
                }
            }
        }
    }

    /** The script {@code run} gives the agent's jar in a system property. */
    private static void loadAgent(String options) throws Exception {
        Path folder = Files.createTempDirectory("skua-agent");
        Path file = folder.resolve("jobs.jfr");
        folder.toFile().deleteOnExit();
        file.toFile().deleteOnExit();
        VirtualMachine self =
                VirtualMachine.attach(String.valueOf(ProcessHandle.current().pid()));
        self.loadAgent(Objects.requireNonNull(System.getProperty("skua.agent"), "skua.agent"), "out=" + file + options);
        self.detach();
        if (!Files.exists(file)) {
            throw new IllegalStateException("the agent has not started");
        }
    }

    @TearDown
    public void stop() {
        pool.shutdown();
        if (recording != null) {
            recording.close();
        }
    }

    @Benchmark
    public void empty() throws InterruptedException {
        chain(() -> {});
    }

    @Benchmark
    public void ofTwentyMicros() throws InterruptedException {
        chain(() -> {
            for (long start = System.nanoTime(); System.nanoTime() - start < 20_000; ) {
                Thread.onSpinWait();
            }
        });
    }

    private void chain(Runnable work) throws InterruptedException {
        CountDownLatch done = new CountDownLatch(1);
        pool.execute(new Runnable() {
            private int left = JOBS;

            @Override
            public void run() {
                work.run();
                if (--left == 0) {
                    done.countDown();
                } else {
                    pool.execute(this);
                }
            }
        });
        done.await();
    }
}
