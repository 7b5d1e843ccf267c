package service;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.skua.runtime.Recorder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;

/** A web service on loopback whose requests mostly wait, as for a database. It takes its pool's size, and prints its port. */
public final class Service {
    private static final int BACKLOG = 1000;

    private Service() {}

    public static void main(String[] arguments) throws IOException {
        int threads = Integer.parseInt(arguments[0]);
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), BACKLOG);
        server.setExecutor(Recorder.wrap(Executors.newFixedThreadPool(threads), "requests"));
        server.createContext("/", Service::answer);
        server.start();
        System.out.println(server.getAddress().getPort());
    }

    /** The query is the time to wait, in microseconds. */
    private static void answer(HttpExchange request) throws IOException {
        try (request) {
            long end = System.nanoTime()
                    + 1000 * Long.parseLong(request.getRequestURI().getQuery());
            for (long left = end - System.nanoTime(); left > 0; left = end - System.nanoTime()) {
                LockSupport.parkNanos(left);
            }
            request.sendResponseHeaders(204, -1);
        }
    }
}
