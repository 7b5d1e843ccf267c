package dev.skua.benchmarks;

import dev.skua.runtime.Task;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;
import org.jspecify.annotations.Nullable;

/**
 * A divide-and-conquer computation, written once and run by both Skua and ForkJoinPool. Each JVM of a benchmark sees
 * only one implementation, so the JIT compiler inlines these calls as if there were no interface.
 */
interface Problem {
    /** The smaller problems, or none at a leaf. */
    List<? extends Problem> divide();

    /** The answer, given the sum of the smaller problems' answers. */
    long conquer(long sum);

    static long solveSequentially(Problem problem) {
        return problem.conquer(
                problem.divide().stream().mapToLong(Problem::solveSequentially).sum());
    }

    /** Forks all the parts but one, computes that one, and joins the rest newest first. */
    final class OnSkua extends Task<Long> {
        private final Problem problem;
        private final @Nullable OnSkua older;

        OnSkua(Problem problem, @Nullable OnSkua older) {
            this.problem = problem;
            this.older = older;
        }

        @Override
        protected Long compute() {
            List<? extends Problem> parts = problem.divide();
            OnSkua forked = null;
            for (int i = parts.size() - 1; i > 0; i--) {
                forked = new OnSkua(parts.get(i), forked);
                forked.fork();
            }
            long sum = parts.isEmpty() ? 0 : new OnSkua(parts.get(0), null).compute();
            for (; forked != null; forked = forked.older) {
                sum += forked.join();
            }
            return problem.conquer(sum);
        }
    }

    /** The algorithm of {@link OnSkua}, as a task for ForkJoinPool. */
    final class OnPeer extends RecursiveTask<Long> {
        private final Problem problem;
        private final @Nullable OnPeer older;

        OnPeer(Problem problem, @Nullable OnPeer older) {
            this.problem = problem;
            this.older = older;
        }

        @Override
        protected Long compute() {
            List<? extends Problem> parts = problem.divide();
            OnPeer forked = null;
            for (int i = parts.size() - 1; i > 0; i--) {
                forked = new OnPeer(parts.get(i), forked);
                ForkJoinTask<Long> unused = forked.fork();
            }
            long sum = parts.isEmpty() ? 0 : new OnPeer(parts.get(0), null).compute();
            for (; forked != null; forked = forked.older) {
                sum += forked.join();
            }
            return problem.conquer(sum);
        }
    }
}
