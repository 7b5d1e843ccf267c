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
        NAP,
        YIELD,
        LOOP,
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

    @Override
    public String toString() {
        return id + " " + kind + " in pool " + pool + (fails ? ", failing: " : ": ") + steps;
    }
}
