package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.cli.record.Attachment;
import dev.skua.workloads.PoolKind;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The agent in the servers of {@code examples/servers}. */
class ServersTest {
    private static final int ROUNDS = 10;
    private static final int AT_ONCE = 6;

    @TempDir
    Path folder;

    private static void sendRequests(String port) {
        HttpClient client =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/private?2000"))
                .build();
        for (int round = 0; round < ROUNDS; round++) {
            List<CompletableFuture<HttpResponse<Void>>> answers = IntStream.range(0, AT_ONCE)
                    .mapToObj(each -> client.sendAsync(request, HttpResponse.BodyHandlers.discarding()))
                    .toList();
            assertThat(answers).allMatch(answer -> answer.join().statusCode() == 204);
        }
    }

    @ParameterizedTest
    @CsvSource({"Tomcat, false", "Jetty, true"})
    void aServersRequestsAndConnectionsArePlannedInItsOwnTerms(String name, boolean hasOwnThreads) throws Exception {
        Path file = folder.resolve("app.jfr");
        try (Target server = new Target("servers." + name + "Shop", "50", "2", folder.toString())) {
            Attachment.Report report =
                    server.record(Target.agentJar(folder), file, () -> sendRequests(server.greeting));

            assertThat(report.notes()).isEmpty();
            assertThat(report.pools()).contains(new Attachment.Pool("orders", PoolKind.HIKARI, 2, ROUNDS * AT_ONCE));
            sendRequests(server.greeting);
        }
        assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                .doesNotContain(Target.SECRET, "private", "jdbc", "PAUSE");

        JsonNode rows = Run.json("plan --p99 10s --limit maximumPoolSize=3", file);
        assertThat(rows).hasSize(1);
        assertThat(rows.at("/0/trace/jobs").asInt()).isEqualTo(ROUNDS * AT_ONCE);
        assertThat(rows.at("/0/plan/replay/workers").asInt()).isEqualTo(50);
        assertThat(rows.at("/0/plan/pool/setting").asString()).isEqualTo("maxThreads");
        assertThat(rows.at("/0/plan/pool/ownThreads").asInt() > 0).isEqualTo(hasOwnThreads);
        assertThat(rows.at("/0/plan/limits/0/size").asInt()).isEqualTo(3);
        assertThat(Run.of("plan --p99 10s", file).out()).contains(name + ":", "maxThreads", "maximumPoolSize");
        assertThat(Run.of("plan --p99 10s --limit other=3", file).complaint()).contains("'orders' (2 connections)");
        assertThat(Run.of("plan --p99 10s --limit orders=3 --limit orders=4", file)
                        .complaint())
                .contains("two sizes");
    }

    @Test
    void aVersionThatTheAgentDoesNotKnowIsSkippedAndNamed() throws Exception {
        Path source = Files.writeString(folder.resolve("HikariPool.java"), """
                package com.zaxxer.hikari.pool;

                public class HikariPool {
                    public static void main(String[] arguments) throws Exception {
                        System.out.println("ready");
                        System.in.read();
                    }
                }
                """);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", folder.toString(), source.toString()))
                .isZero();

        try (Target other = new Target("-cp", folder + File.separator, "com.zaxxer.hikari.pool.HikariPool")) {
            assertThat(other.record(Target.agentJar(folder), folder.resolve("app.jfr"), () -> {})
                            .notes())
                    .singleElement()
                    .asString()
                    .contains("HikariCP 4 to 7", "skipped");
        }
    }
}
