package dev.skua.runtime.programs;

import java.util.ArrayList;
import java.util.List;

/** One task of a random program. The first node is the thread outside the pools. */
final class Node {
    enum Kind {
        OUTSIDE,
        FORK,
        /** A task given to {@code submit}. */
        TREE,
        FUTURE,
        /** A future from {@code schedule}. */
        DELAYED,
        /** A job of {@code scheduleAtFixedRate}, which does its steps on its third run and then throws. */
        PERIODIC,
        EXECUTED,
        /** A job of {@code invokeAll} or {@code invokeAny}, which nobody else can wait for. */
        MEMBER
    }

    enum Action {
        START,
        JOIN,
        GET,
        GET_BRIEFLY,
        GET_PATIENTLY,
        INVOKE_TASKS,
        INVOKE_ALL,
        INVOKE_ANY,
        CANCEL,
        CANCEL_AND_INTERRUPT,
        OPEN_LATCH,
        AWAIT_LATCH,
        AWAIT_LATCH_UNANNOUNCED,
        NAP,
        SLEEP_UNANNOUNCED,
        YIELD,
        LOOP,
        RESIZE,
        SHUTDOWN,
        SHUTDOWN_NOW
    }

    record Step(Action action, List<Node> targets) {
        Node target() {
            return targets.get(0);
        }

        @Override
        public String toString() {
            return action + "" + targets.stream().map(node -> node.id).toList();
        }
    }

    final int id;
    final Kind kind;
    final Node parent;
    final int pool;
    final List<Step> steps = new ArrayList<>();

    /** Whether a cancel or a shutdown may keep it from running. */
    boolean doubtful;

    boolean fails;
    boolean opensLatch;

    Node(int id, Kind kind, Node parent, int pool) {
        this.id = id;
        this.kind = kind;
        this.parent = parent;
        this.pool = pool;
    }

    boolean hasFuture() {
        return kind == Kind.TREE || kind == Kind.FUTURE || kind == Kind.DELAYED;
    }

    @Override
    public String toString() {
        return id + " " + kind + " in pool " + pool + (fails ? ", failing: " : ": ") + steps;
    }
}
