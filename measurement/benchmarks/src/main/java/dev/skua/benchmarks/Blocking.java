package dev.skua.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Jobs that block without telling the pool. A hundred clients in a closed loop each submit a call and wait for it.
 * Every round starts a new pool, gives it one second to grow, and counts the calls of the next two seconds, so the
 * result also shows whether the pool grew in time. The figures are a client's time per call and the number of threads
 * that ran a call.
 */
@Fork(
        value = 2,
        jvmArgsPrepend = {"-Xms256m", "-Xmx256m"})
@Warmup(iterations = 0)
@Measurement(iterations = 3, time = 1)
public class Blocking extends Contest {
    private static final int CLIENTS = 100;
    private static final long GROWTH_MILLIS = 1000;
    private static final long COUNTED_MILLIS = 2000;
    private static final long NANOS_UNDER_LOCK = 1_000_000;

    /** Makes a client's next call, which may itself use the pool. */
    private interface CallFactory {
        Callable<Integer> make(int client, Executor pool);
    }

    @Param("2")
    public int workers;

    private final ScheduledExecutorService server = Executors.newSingleThreadScheduledExecutor();
    private final List<Socket> sockets = new ArrayList<>();

    @TearDown
    public void stopServer() throws IOException {
        server.shutdownNow();
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    @Benchmark
    public void socket5ms() throws Exception {
        readSockets(5);
    }

    @Benchmark
    public void socket1s() throws Exception {
        readSockets(1000);
    }

    @Benchmark
    public void sleep5ms() throws Exception {
        serve(5, (client, pool) -> () -> {
            Thread.sleep(5);
            return 0;
        });
    }

    /** The call waits for a second job of the same pool, which sleeps. */
    @Benchmark
    public void nested5ms() throws Exception {
        serve(5, (client, pool) -> () -> {
            FutureTask<Integer> inner = new FutureTask<>(() -> {
                Thread.sleep(5);
                return 0;
            });
            pool.execute(inner);
            return inner.get();
        });
    }

    @Benchmark
    public void future100ms() throws Exception {
        serve(100, (client, pool) -> () -> {
            CompletableFuture<Integer> reply = new CompletableFuture<>();
            Future<?> unused = server.schedule(() -> reply.complete(0), 100, TimeUnit.MILLISECONDS);
            return reply.join();
        });
    }

    @Benchmark
    public void oneLock() throws Exception {
        Object lock = new Object();
        serve(1, (client, pool) -> () -> {
            synchronized (lock) {
                for (long start = System.nanoTime(); System.nanoTime() - start < NANOS_UNDER_LOCK; ) {
                    Thread.onSpinWait();
                }
            }
            return 0;
        });
    }

    private void readSockets(int millis) throws Exception {
        try (ServerSocket listener = new ServerSocket(0, CLIENTS, InetAddress.getLoopbackAddress())) {
            while (sockets.size() < 2 * CLIENTS) {
                sockets.add(new Socket(listener.getInetAddress(), listener.getLocalPort()));
                sockets.add(listener.accept());
                sockets.get(sockets.size() - 1).setTcpNoDelay(true);
            }
        }
        serve(millis, (client, pool) -> () -> {
            Callable<Integer> reply = () -> {
                sockets.get(2 * client + 1).getOutputStream().write(1);
                return 0;
            };
            Future<?> unused = server.schedule(reply, millis, TimeUnit.MILLISECONDS);
            return sockets.get(2 * client).getInputStream().read();
        });
    }

    private void serve(int callMillis, CallFactory factory) throws Exception {
        turn(Contenders.GROWING, entrant -> {
            Set<Thread> used = ConcurrentHashMap.newKeySet();
            boolean hasThreadPerCall = entrant.name().equals(Contenders.VIRTUAL_THREADS);
            Executor pool = job -> entrant.executor().execute(() -> {
                if (!hasThreadPerCall) {
                    used.add(Thread.currentThread());
                }
                job.run();
            });
            double micros = microsPerCall(pool, callMillis, factory);
            return hasThreadPerCall
                    ? Map.of(Scores.TIME, micros)
                    : Map.of(Scores.TIME, micros, Scores.THREADS, (double) used.size());
        });
    }

    /** The clients start at even steps over the time of one call, so that their calls do not end in waves. */
    private static double microsPerCall(Executor pool, int callMillis, CallFactory factory) throws Exception {
        AtomicBoolean stop = new AtomicBoolean();
        LongAdder calls = new LongAdder();
        List<FutureTask<Boolean>> clients = new ArrayList<>();
        for (int i = 0; i < CLIENTS; i++) {
            int client = i;
            clients.add(new FutureTask<>(() -> {
                Thread.sleep((long) client * callMillis / CLIENTS);
                while (!stop.get()) {
                    FutureTask<Integer> call = new FutureTask<>(factory.make(client, pool));
                    pool.execute(call);
                    call.get();
                    calls.increment();
                }
                return true;
            }));
            new Thread(clients.get(i)).start();
        }
        Thread.sleep(GROWTH_MILLIS);
        long before = calls.sum();
        long start = System.nanoTime();
        Thread.sleep(COUNTED_MILLIS);
        double micros = (System.nanoTime() - start) / 1e3 * CLIENTS / (double) (calls.sum() - before);
        stop.set(true);
        for (FutureTask<Boolean> client : clients) {
            client.get();
        }
        return micros;
    }

    @Override
    Entrant entrant(String name, int size) {
        stopPools();
        return super.entrant(name, size);
    }

    @Override
    boolean isElastic() {
        return true;
    }

    @Override
    boolean keepsCoresBusy() {
        return false;
    }
}
