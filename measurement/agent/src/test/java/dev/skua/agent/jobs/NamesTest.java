package dev.skua.agent.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NamesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "http-nio-8080-exec-17 | http-nio-8080-exec",
                "pool-3-thread-1 | pool-3",
                "ForkJoinPool-2-worker-11 | ForkJoinPool-2",
                "session-3f2a9c1e-77aa-4b1c-9d2e-0a1b2c3d4e5f | session",
                "mail worker 4 | mail worker",
                "OkHttp https://me:secret@example.org/ | OkHttp",
                "select * from users | select",
                "/orders?token=1 | ''"
            })
    void aPoolIsNamedAfterThePlainPartOfItsThreads(String thread, String pool) {
        assertThat(Names.ofThread(thread)).isEqualTo(pool);
    }
}
