package service;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;

/**
 * Sends the service bursty traffic in an open loop: no request waits for another's answer. It takes the port, the seconds, a
 * seed and perhaps a speed, and prints the p99 of the responses in milliseconds, counted from the times at which the requests
 * were due. At a speed of 2, the same requests come twice as fast.
 */
public final class Clients {
    // Requests a second, and the mean seconds that each state lasts.
    private static final double CALM_RATE = 300;
    private static final double BURST_RATE = 1200;
    private static final double CALM_SECONDS = 0.2;
    private static final double BURST_SECONDS = 0.04;

    /** A request waits for this long at least, and as long again on average. */
    private static final double LEAST_MICROS = 4000;

    private record Connection(Socket socket, BufferedReader answers) {}

    private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
    private final int port;

    private Clients(int port) {
        this.port = port;
    }

    public static void main(String[] arguments) {
        Clients clients = new Clients(Integer.parseInt(arguments[0]));
        double speed = arguments.length > 3 ? Double.parseDouble(arguments[3]) : 1;
        double[] millis =
                clients.send(Double.parseDouble(arguments[1]), speed, new Random(Long.parseLong(arguments[2])));
        System.out.printf(Locale.ROOT, "%.2f%n", millis[(int) Math.ceil(0.99 * millis.length) - 1]);
    }

    /** Returns the responses, sorted. */
    private double[] send(double seconds, double speed, Random random) {
        ExecutorService threads = Executors.newCachedThreadPool();
        List<CompletableFuture<Double>> responses = new ArrayList<>();
        // The first request loads classes, so it goes before the clock starts.
        long start = ask(0, 0, threads).thenApply(unused -> System.nanoTime()).join() + 100_000_000;
        boolean inBurst = false;
        for (double time = 0; time < seconds * speed; ) {
            double rate = inBurst ? BURST_RATE : CALM_RATE;
            double either = rate + 1 / (inBurst ? BURST_SECONDS : CALM_SECONDS);
            time += random.nextExponential() / either;
            if (random.nextDouble() * either > rate) {
                inBurst = !inBurst;
                continue;
            }
            long due = start + (long) (time / speed * 1e9);
            long micros = (long) (LEAST_MICROS * (1 + random.nextExponential()));
            while (due - System.nanoTime() > 0) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            responses.add(ask(micros, due, threads));
        }
        threads.shutdown();
        return responses.stream().mapToDouble(CompletableFuture::join).sorted().toArray();
    }

    private CompletableFuture<Double> ask(long micros, long due, ExecutorService threads) {
        return CompletableFuture.supplyAsync(() -> (request(micros) - due) / 1e6, threads);
    }

    /** Returns when the answer came. */
    private long request(long micros) {
        try {
            Connection connection = idle.poll();
            connection = connection != null ? connection : connect();
            connection
                    .socket
                    .getOutputStream()
                    .write(("GET /?" + micros + " HTTP/1.1\r\nHost: localhost\r\n\r\n")
                            .getBytes(StandardCharsets.US_ASCII));
            for (String line = "status"; !line.isEmpty(); ) {
                line = connection.answers.readLine();
                if (line == null) {
                    throw new IOException("the service closed the connection");
                }
            }
            idle.push(connection);
            return System.nanoTime();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Connection connect() throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setTcpNoDelay(true);
        return new Connection(
                socket, new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.US_ASCII)));
    }
}
