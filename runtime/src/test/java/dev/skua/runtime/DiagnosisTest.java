package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class DiagnosisTest {
    @Test
    void toStringGivesTheStateAndTheCounts() {
        Scheduler pool = Scheduler.builder().workers(1).name("api").build();
        CountDownLatch release = Pools.occupy(pool);
        pool.execute(() -> {});
        Future<?> timer = pool.schedule(() -> {}, 1, TimeUnit.DAYS);
        assertThat(pool)
                .hasToString("Scheduler[api, running, workers=1, threads=1, active=1, blocked=0, spares=0, "
                        + "waiting=1, timers=1, submitted=2, completed=0, failed=0]");
        timer.cancel(false);
        pool.shutdown();
        assertThat(pool.toString()).contains("shutting down");
        release.countDown();
        pool.close();
        assertThat(pool.toString()).contains("terminated", "threads=0", "completed=2");
    }

    private static int failOnWorker() {
        throw new IllegalStateException("mine");
    }

    private static void callFromHere(Scheduler pool, Task<?> task) {
        pool.invoke(task);
    }

    @Test
    void whatInvokeThrowsIsTheSameObjectAndShowsBothThreads() {
        try (Scheduler pool = Pools.of(1)) {
            Task<Integer> task = Task.of(DiagnosisTest::failOnWorker);
            int[] lengths = new int[2];
            for (int i = 0; i < 2; i++) {
                int round = i;
                assertThatThrownBy(() -> callFromHere(pool, task)).satisfies(failure -> {
                    assertThatThrownBy(task::join).isSameAs(failure);
                    assertThat(Arrays.stream(failure.getStackTrace()).map(StackTraceElement::getMethodName))
                            .startsWith("failOnWorker")
                            .containsOnlyOnce("callFromHere");
                    lengths[round] = failure.getStackTrace().length;
                });
            }
            assertThat(lengths[1]).isEqualTo(lengths[0]);
        }
    }

    @Test
    void aFailureOnTheCallersOwnThreadIsLeftAsItIs() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            Future<?> job = pool.submit(() -> callFromHere(pool, Task.of(DiagnosisTest::failOnWorker)));
            assertThatThrownBy(job::get)
                    .cause()
                    .satisfies(failure ->
                            assertThat(Arrays.toString(failure.getStackTrace())).containsOnlyOnce("callFromHere"));
        }
    }

    private static int depth(int left) {
        return left == 0 ? 0 : 1 + Task.of(() -> depth(left - 1)).fork().join();
    }

    @Test
    void stackSizeDecidesHowDeepATreeMayBe() {
        try (Scheduler deep = Scheduler.builder().workers(2).stackSize(16 << 20).build();
                Scheduler shallow =
                        Scheduler.builder().workers(1).stackSize(256 << 10).build()) {
            assertThat(deep.invoke(Task.of(() -> depth(10_000)))).isEqualTo(10_000);
            assertThatThrownBy(() -> shallow.invoke(Task.of(() -> depth(10_000))))
                    .isInstanceOf(StackOverflowError.class);
        }
    }

    @Test
    void badOptionsAreNamed() {
        assertThatThrownBy(() -> Scheduler.builder().stackSize(-1)).hasMessageContaining("stackSize");
        assertThatThrownBy(() -> Scheduler.builder().keepAlive(Duration.ofSeconds(-1)))
                .hasMessageContaining("keepAlive");
    }
}
