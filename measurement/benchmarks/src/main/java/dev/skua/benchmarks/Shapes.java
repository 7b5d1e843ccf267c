package dev.skua.benchmarks;

import dev.skua.runtime.Task;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;

/** The usual ways to fork a task's children and wait for them, written once for Skua and once for ForkJoinPool. */
final class Shapes {
    enum Style {
        INVOKE_LIST,
        INVOKE_PAIR,
        JOIN_IN_FORK_ORDER
    }

    private Shapes() {}

    static final class OnSkua extends Task<Long> {
        private final Problem problem;
        private final Style style;

        OnSkua(Problem problem, Style style) {
            this.problem = problem;
            this.style = style;
        }

        @Override
        protected Long compute() {
            List<? extends Problem> parts = problem.divide();
            if (parts.isEmpty()) {
                return problem.conquer(0);
            }
            if (style == Style.INVOKE_PAIR) {
                OnSkua left = new OnSkua(parts.get(0), style);
                OnSkua right = new OnSkua(parts.get(1), style);
                invokeAll(left, right);
                return problem.conquer(left.join() + right.join());
            }
            List<OnSkua> children = new ArrayList<>(parts.size());
            for (Problem part : parts) {
                children.add(new OnSkua(part, style));
            }
            if (style == Style.INVOKE_LIST) {
                invokeAll(children);
            } else {
                children.forEach(Task::fork);
            }
            long sum = 0;
            for (OnSkua child : children) {
                sum += child.join();
            }
            return problem.conquer(sum);
        }
    }

    /** The algorithm of {@link OnSkua}, as a task for ForkJoinPool. */
    static final class OnPeer extends RecursiveTask<Long> {
        private final Problem problem;
        private final Style style;

        OnPeer(Problem problem, Style style) {
            this.problem = problem;
            this.style = style;
        }

        @Override
        protected Long compute() {
            List<? extends Problem> parts = problem.divide();
            if (parts.isEmpty()) {
                return problem.conquer(0);
            }
            if (style == Style.INVOKE_PAIR) {
                OnPeer left = new OnPeer(parts.get(0), style);
                OnPeer right = new OnPeer(parts.get(1), style);
                invokeAll(left, right);
                return problem.conquer(left.join() + right.join());
            }
            List<OnPeer> children = new ArrayList<>(parts.size());
            for (Problem part : parts) {
                children.add(new OnPeer(part, style));
            }
            if (style == Style.INVOKE_LIST) {
                invokeAll(children);
            } else {
                children.forEach(ForkJoinTask::fork);
            }
            long sum = 0;
            for (OnPeer child : children) {
                sum += child.join();
            }
            return problem.conquer(sum);
        }
    }
}
