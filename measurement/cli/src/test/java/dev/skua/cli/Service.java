package dev.skua.cli;

import dev.skua.runtime.Scheduler;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.management.ObjectName;

/** A program for the agent to record. It runs each command on its standard input, and answers with a line. */
@SuppressWarnings("FutureReturnValueIgnored") // Some jobs are meant to be forgotten.
final class Service {
    static final int JOBS = 30;

    private final ThreadPoolExecutor front = pool("front", 4);
    private final ThreadPoolExecutor back = pool("back", 2);
    private final ThreadPoolExecutor last = pool("last", 2);
    private final ThreadPoolExecutor single = pool("single", 1);
    private final Semaphore gate = new Semaphore(0);
    private final Runnable reused = gate::acquireUninterruptibly;
    private final ForkJoinPool forkJoin = new ForkJoinPool(3);
    private final Scheduler scheduler =
            Scheduler.builder().workers(2).name("skua").build();

    public static void main(String[] arguments) throws Exception {
        Service service = new Service();
        System.out.println("ready");
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String command = commands.readLine(); command != null; command = commands.readLine()) {
            System.out.println(service.answer(command));
        }
    }

    /** Its threads are waiting before the agent comes. */
    private static ThreadPoolExecutor pool(String name, int size) {
        ThreadPoolExecutor pool =
                new ThreadPoolExecutor(size, size, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), named(name));
        pool.prestartAllCoreThreads();
        return pool;
    }

    private static ThreadFactory named(String name) {
        AtomicInteger count = new AtomicInteger();
        return job -> new Thread(job, name + "-" + count.incrementAndGet());
    }

    private Object answer(String command) throws Exception {
        return switch (command) {
            case "threadpool" -> run(front, Service::nap);
            case "forkjoin" -> run(forkJoin, Service::nap);
            case "skua" -> run(scheduler, Service::nap);
            case "virtual" ->
                run(
                        (ExecutorService) Executors.class
                                .getMethod("newVirtualThreadPerTaskExecutor")
                                .invoke(null),
                        Service::nap);
            case "secret" ->
                run(
                        Executors.newSingleThreadExecutor(named("poll https://me:" + Target.SECRET + "@example.org")),
                        Service::nap);
            case "get" -> run(front, () -> back.submit(Service::nap).get());
            case "invokeAll" -> run(front, () -> back.invokeAll(Collections.nCopies(3, Service::nap)));
            case "latch" -> run(front, this::awaitLatch);
            case "chain" ->
                run(front, () -> stage().thenApplyAsync(first -> nap(), last).join());
            case "queue" ->
                run(front, () -> {
                    BlockingQueue<Object> answer = new LinkedBlockingQueue<>();
                    back.execute(() -> answer.add(nap()));
                    return answer.take();
                });
            case "blocking" -> run(blocking(), Service::nap);
            case "own" ->
                run(front, () -> {
                    ExecutorService own = Executors.newSingleThreadExecutor();
                    Object result = own.submit(Service::nap).get();
                    own.shutdown();
                    return result;
                });
            case "fill" -> fill();
            case "refill" -> refill();
            case "forget" -> run(front, () -> back.submit(Service::nap));
            case "semaphore" -> contend();
            case "broken" -> run(new BrokenPool(), Service::nap);
            case "traces" -> traces();
            case "exit" -> {
                System.exit(0);
                yield "";
            }
            default -> throw new IllegalArgumentException(command);
        };
    }

    private Object awaitLatch() throws InterruptedException {
        CountDownLatch done = new CountDownLatch(2);
        back.submit(done::countDown);
        back.submit(() -> {
            nap();
            done.countDown();
        });
        done.await();
        return done;
    }

    /** Its submitters wait for room in the queue. */
    private static ExecutorService blocking() {
        return new ThreadPoolExecutor(
                1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(1), named("blocking"), (job, pool) -> {
                    try {
                        pool.getQueue().put(job);
                    } catch (InterruptedException e) {
                        throw new IllegalStateException(e);
                    }
                });
    }

    /** Queues one object many times, behind a run of it that waits. */
    private String fill() {
        Collections.nCopies(JOBS, reused).forEach(single::execute);
        while (!gate.hasQueuedThreads()) {
            Thread.onSpinWait();
        }
        return "done";
    }

    /** Queues it once more, and lets the earlier runs take a while. */
    private String refill() throws Exception {
        single.execute(reused);
        gate.release(2);
        Thread.sleep(100);
        gate.release(JOBS - 1);
        single.submit(() -> {}).get();
        return "done";
    }

    private CompletableFuture<Object> stage() {
        return CompletableFuture.supplyAsync(Service::nap, back);
    }

    private static Object nap() {
        try {
            Thread.sleep(2);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
        return "napped";
    }

    /** Waits on a latch, since a thread that waits for a ForkJoinTask may run it. */
    private static String run(ExecutorService pool, Callable<?> job) throws Exception {
        CountDownLatch started = new CountDownLatch(JOBS);
        List<Future<?>> futures = new ArrayList<>();
        while (futures.size() < JOBS) {
            futures.add(pool.submit(() -> {
                started.countDown();
                return job.call();
            }));
        }
        started.await();
        for (Future<?> future : futures) {
            future.get();
        }
        return "done";
    }

    /** Three threads of four wait at any time, for over a second in all. */
    private String contend() throws Exception {
        Semaphore one = new Semaphore(1, true);
        return run(front, () -> holdPermit(one));
    }

    private static Object holdPermit(Semaphore permits) throws InterruptedException {
        permits.acquire();
        Thread.sleep(40);
        permits.release();
        return "held";
    }

    /** What is left of the agent: its threads, its hooks, or what it kept for the threads. */
    private static String traces() throws Exception {
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().startsWith("skua-agent")) {
                thread.join(TimeUnit.SECONDS.toMillis(20));
                if (thread.isAlive()) {
                    return thread.getName();
                }
            }
        }
        if (Class.forName("java.lang.SkuaAgentHooks").getField("hooks").get(null) != null) {
            return "hooks";
        }
        Object histogram = "";
        for (int collection = 0; collection < 3; collection++) {
            System.gc();
            histogram = ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "gcClassHistogram",
                            new Object[] {null},
                            new String[] {String[].class.getName()});
        }
        return histogram.toString().contains("dev.skua.agent.jobs.ThreadState") ? "objects" : "none";
    }

    /** Makes the agent's own code fail. */
    private static final class BrokenPool extends ThreadPoolExecutor {
        BrokenPool() {
            super(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
        }

        @Override
        public int getCorePoolSize() {
            throw new IllegalStateException(Target.SECRET);
        }
    }
}
