package dev.skua.agent.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SubmissionsTest {
    /** The agent must not call an application's code. */
    private static final class Task {
        final Queue<Job> waiting = new ArrayDeque<>();

        @Override
        public boolean equals(Object other) {
            throw new AssertionError();
        }

        @Override
        public int hashCode() {
            throw new AssertionError();
        }
    }

    @Test
    void theJobsOfOneTaskStartInTheirOrderUnlessWithdrawn() {
        Submissions submissions = new Submissions();
        Pool pool = new Pool(new Pool.Facts(Pool.Kind.THREADPOOL, "pool", owner -> 1), 1, submissions);
        List<Task> tasks = Stream.generate(Task::new).limit(4).toList();
        Random random = new Random(1);
        for (int step = 1; step <= 10_000; step++) {
            Task task = tasks.get(random.nextInt(tasks.size()));
            if (random.nextBoolean()) {
                assertThat(submissions.take(task)).isSameAs(task.waiting.poll());
                continue;
            }
            Job job = new Job(pool, step, 0, step);
            submissions.add(task, job);
            job.isWithdrawn = random.nextInt(5) == 0;
            if (!job.isWithdrawn) {
                task.waiting.add(job);
            }
        }
    }

    @Test
    void aTaskKeepsNoMoreOldJobsThanTheQueueHas() {
        Submissions submissions = new Submissions();
        Pool pool = new Pool(new Pool.Facts(Pool.Kind.THREADPOOL, "pool", owner -> 1), 1, submissions);
        Task task = new Task();
        for (int time = 1; time <= 10; time++) {
            Job job = new Job(pool, time, 0, time);
            job.isHandedOver = true;
            submissions.add(task, job);
        }

        submissions.sweep(2, 9);

        assertThat(Stream.generate(() -> submissions.take(task)).takeWhile(Objects::nonNull))
                .extracting(job -> job.submittedAt)
                .containsExactly(7L, 8L, 9L, 10L);
    }
}
