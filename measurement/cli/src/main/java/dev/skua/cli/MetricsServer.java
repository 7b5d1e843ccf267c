package dev.skua.cli;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.skua.experiment.BadInputException;
import dev.skua.live.run.LiveObserver;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.SchedulerMetrics;
import io.micrometer.core.instrument.Timer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Serves the metrics of the running cell in Prometheus's text format. They are reset for each cell. */
final class MetricsServer implements LiveObserver, AutoCloseable {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final HttpServer server;
    private @Nullable Timer responses;

    MetricsServer(Optional<String> address, int port) {
        try {
            server = HttpServer.create(
                    new InetSocketAddress(
                            address.isPresent()
                                    ? InetAddress.getByName(address.get())
                                    : InetAddress.getLoopbackAddress(),
                            port),
                    0);
        } catch (IOException e) {
            throw new BadInputException("cannot serve metrics on port " + port + ": " + e.getMessage(), e);
        }
        server.createContext("/", this::scrape);
        server.start();
    }

    InetSocketAddress address() {
        return server.getAddress();
    }

    private void scrape(HttpExchange exchange) throws IOException {
        try (exchange) {
            byte[] text = registry.scrape().getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
            exchange.sendResponseHeaders(200, text.length == 0 ? -1 : text.length);
            exchange.getResponseBody().write(text);
        }
    }

    @Override
    public void started(ExecutorService executor) {
        registry.clear();
        if (executor instanceof Scheduler scheduler) {
            SchedulerMetrics.of(scheduler, "live").bindTo(registry);
        }
        responses = Timer.builder("skua.response")
                .description("From a job's planned arrival to its end")
                .register(registry);
    }

    @Override
    public void jobEnded(long responseNanos) {
        Objects.requireNonNull(responses).record(responseNanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void close() {
        stop();
    }

    void stop() {
        server.stop(0);
    }
}
