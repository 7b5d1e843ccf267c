package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import com.google.common.util.concurrent.ListeningScheduledExecutorService;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.SettableFuture;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.DelayKt;
import kotlinx.coroutines.ExecutorsKt;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Real libraries on one elastic pool, each called from more jobs than there are workers. All of them block unannounced. */
class ClientLibraryTest {
    private static final int CALLERS = 8;

    private final Scheduler pool =
            Scheduler.builder().workers(2).elastic(true).name("service").build();

    @AfterEach
    void thePoolEnds() throws InterruptedException {
        pool.shutdown();
        assertThat(pool.awaitTermination(1, TimeUnit.MINUTES))
                .as(pool.toString())
                .isTrue();
    }

    private <T> void eachCallerGets(T expected, Callable<T> call) throws Exception {
        for (Future<T> caller : pool.invokeAll(Collections.nCopies(CALLERS, call))) {
            assertThat(caller.get()).isEqualTo(expected);
        }
    }

    private static String where() {
        return Thread.currentThread().getName().replaceAll("-\\d+$", "");
    }

    @Test
    void anHttpHandlerCallsItsOwnServerThroughAClientOnTheSamePool() throws Exception {
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        HttpClient client = HttpClient.newBuilder()
                .executor(pool)
                .proxy(HttpClient.Builder.NO_PROXY)
                .build();
        URI root = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
        server.setExecutor(pool);
        server.createContext("/inner", exchange -> reply(exchange, where()));
        server.createContext("/outer", exchange -> reply(exchange, "via " + fetch(client, root.resolve("/inner"))));
        server.start();
        try {
            eachCallerGets("via service", () -> fetch(client, root.resolve("/outer")));
        } finally {
            server.stop(0);
        }
    }

    private static String fetch(HttpClient client, URI address) throws IOException {
        try {
            return client.send(HttpRequest.newBuilder(address).build(), HttpResponse.BodyHandlers.ofString())
                    .body();
        } catch (InterruptedException e) {
            throw new IOException(e);
        }
    }

    private static void reply(HttpExchange exchange, String text) throws IOException {
        try (exchange) {
            byte[] body = text.getBytes(StandardCharsets.UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    @Test
    void reactorsTimedOperatorsRunOnIt() throws Exception {
        var reactor = Schedulers.fromExecutorService(pool);
        Duration moment = Duration.ofMillis(5);
        eachCallerGets(
                "service",
                () -> Mono.delay(moment, reactor).map(tick -> where()).block());
        eachCallerGets(
                List.of(0L, 1L, 2L),
                () -> Flux.interval(moment, reactor).take(3).collectList().block());
        eachCallerGets(
                "late",
                () -> Mono.<String>never()
                        .timeout(moment, Mono.just("late"), reactor)
                        .block());
        eachCallerGets(
                "early",
                () -> Mono.delay(moment, reactor)
                        .thenReturn("early")
                        .timeout(Duration.ofDays(1), reactor)
                        .block());
    }

    @Configuration
    @EnableAsync
    @EnableScheduling
    static class SpringService {
        static final CompletableFuture<String> TICKED_ON = new CompletableFuture<>();
        static final CountDownLatch TICKS = new CountDownLatch(3);

        @Scheduled(fixedRate = 5)
        void tick() {
            TICKED_ON.complete(where());
            TICKS.countDown();
        }
    }

    static class Lookup {
        @Async
        public CompletableFuture<String> find() {
            return CompletableFuture.completedFuture(where());
        }
    }

    @Test
    void springFindsItForAsyncAndScheduledMethods() throws Exception {
        try (var context = new AnnotationConfigApplicationContext()) {
            context.registerBean("taskExecutor", Scheduler.class, () -> pool);
            context.register(SpringService.class, Lookup.class);
            context.refresh();
            eachCallerGets("service", () -> context.getBean(Lookup.class).find().join());
            Pools.await(SpringService.TICKS);
            assertThat(SpringService.TICKED_ON).isCompletedWithValue("service");
        }
    }

    @Configuration
    @EnableScheduling
    static class NightlyService implements SchedulingConfigurer {
        @Bean
        Scheduler timers() {
            return Scheduler.builder().runDelayedAfterShutdown(false).build();
        }

        @Override
        public void configureTasks(ScheduledTaskRegistrar registrar) {
            registrar.setScheduler(timers());
        }

        @Scheduled(cron = "0 0 0 29 2 *")
        void onLeapDay() {}
    }

    @Test
    void aSpringContextWithACronJobClosesIfDelayedJobsEndAtShutdown() {
        Scheduler timers;
        try (var context = new AnnotationConfigApplicationContext(NightlyService.class)) {
            timers = context.getBean(Scheduler.class);
            assertThat(timers.toString()).contains("timers=1");
        }
        assertThat(timers.isTerminated()).isTrue();
    }

    @Test
    void caffeineLoadsAndExpiresOnIt() throws Exception {
        CountDownLatch expired = new CountDownLatch(1);
        LoadingCache<Object, String> cache = Caffeine.newBuilder()
                .executor(pool)
                .scheduler(com.github.benmanes.caffeine.cache.Scheduler.forScheduledExecutorService(pool))
                .expireAfterWrite(Duration.ofMillis(10))
                .removalListener((key, value, cause) -> expired.countDown())
                .<Object, String>buildAsync(key -> where())
                .synchronous();
        eachCallerGets("service", () -> cache.get(new Object()));
        Pools.await(expired);
    }

    @Test
    void guavasFuturesAreCombinedAndTimedOutOnIt() throws Exception {
        ListeningScheduledExecutorService guava = MoreExecutors.listeningDecorator(pool);
        eachCallerGets(List.of("service", "service"), () -> {
            ListenableFuture<String> now = Futures.transform(guava.submit(() -> 1), one -> where(), pool);
            return Futures.allAsList(now, guava.schedule(ClientLibraryTest::where, Duration.ofMillis(5)))
                    .get();
        });
        Future<?> stuck = Futures.withTimeout(SettableFuture.create(), Duration.ofMillis(5), pool);
        assertThatThrownBy(stuck::get).hasCauseInstanceOf(TimeoutException.class);
    }

    /** Java cannot write a suspending function, so each block is a single step. */
    @Test
    void kotlinsRunBlockingWaitsForCoroutinesOnIt() throws Exception {
        CoroutineContext dispatcher = ExecutorsKt.from(pool);
        eachCallerGets(true, () -> BuildersKt.runBlocking(dispatcher, (scope, next) -> where().startsWith("service")));
        eachCallerGets(
                kotlin.Unit.INSTANCE,
                () -> BuildersKt.<kotlin.Unit>runBlocking(dispatcher, (scope, next) -> DelayKt.delay(5, next)));
    }
}
