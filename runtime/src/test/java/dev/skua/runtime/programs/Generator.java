package dev.skua.runtime.programs;

import dev.skua.runtime.programs.Node.Action;
import dev.skua.runtime.programs.Node.Kind;
import dev.skua.runtime.programs.Node.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/**
 * Writes a random program that must finish. It plays one sequential schedule, adding a step to some live node at a time,
 * and lets a node wait only for what has already happened in that schedule. So the waits have no cycle.
 */
final class Generator {
    /**
     * A program, and the pools to run it on.
     *
     * @param stops whether it shuts a pool down early
     * @param needsRunsInPlace whether it has too few spares to do without them
     */
    record Program(
            List<Node> nodes, int pools, int maxSpares, boolean stops, boolean elastic, boolean needsRunsInPlace) {}

    private final SplittableRandom random;
    private final int size;

    /** Whether every wait can run its own target, in which case any cap on spares will do. */
    private final boolean selfSufficient;

    private final boolean stops;
    private final boolean cancels;
    private final boolean elastic;
    private final int pools;
    private final List<Node> nodes = new ArrayList<>();
    private final List<Node> live = new ArrayList<>();
    private final List<Node> ended = new ArrayList<>();

    /** The callers of invokeAll and invokeAny, and how many more members each waits for. */
    private final Map<Node, Integer> suspended = new HashMap<>();

    private final Map<Node, Step> groupOf = new HashMap<>();

    private Generator(SplittableRandom random) {
        this.random = random;
        size = 3 + random.nextInt(1 << random.nextInt(2, 9));
        selfSufficient = random.nextInt(3) == 0;
        stops = random.nextInt(5) == 0;
        cancels = random.nextInt(3) == 0;
        elastic = random.nextInt(4) == 0;
        pools = !selfSufficient && random.nextInt(3) == 0 ? 2 : 1;
    }

    static Program generate(SplittableRandom random) {
        return new Generator(random).write();
    }

    private Program write() {
        Node outside = add(Kind.OUTSIDE, null, 0);
        start(outside);
        while (!live.isEmpty()) {
            // Mostly a recent node, which makes deep programs as well as wide ones.
            int reach = random.nextBoolean() ? live.size() : Math.min(3, live.size());
            extend(live.get(live.size() - 1 - random.nextInt(reach)));
        }
        if (stops) {
            Step stop = new Step(random.nextBoolean() ? Action.SHUTDOWN : Action.SHUTDOWN_NOW, List.of());
            outside.steps.add(1 + random.nextInt(outside.steps.size()), stop);
        }
        // No more calls can be blocked at once than there are nodes that wait.
        long waiters = nodes.stream().skip(1).filter(Generator::waits).count();
        // A watcher may also, for a moment, take any of up to eight workers for blocked.
        int enough = (int) Math.max(1, waiters) + (elastic ? 8 : 0);
        return new Program(nodes, pools, selfSufficient ? random.nextInt(4) : enough, stops, elastic, selfSufficient);
    }

    private static boolean waits(Node node) {
        return node.steps.stream().anyMatch(step -> switch (step.action()) {
            case START, CANCEL, CANCEL_AND_INTERRUPT, OPEN_LATCH, YIELD, RESIZE -> false;
            default -> true;
        });
    }

    private void extend(Node node) {
        boolean grows = nodes.size() < size;
        int choice = random.nextInt(100);
        if (choice < 30) {
            if (grows) {
                start(node);
            }
        } else if (choice < 36) {
            if (grows) {
                invokeGroup(node);
            }
        } else if (choice < 66) {
            waitForEnded(node);
        } else if (choice < 72) {
            useLatch(node);
        } else if (choice < 77) {
            cancelChild(node);
        } else if (choice < 82) {
            step(
                    node,
                    pick(List.of(Action.NAP, Action.YIELD, Action.SLEEP_UNANNOUNCED, Action.LOOP, Action.RESIZE)),
                    List.of());
        } else if (!grows || live.size() > 1) {
            end(node);
        }
    }

    private Node add(Kind kind, Node parent, int pool) {
        Node node = new Node(nodes.size(), kind, parent, pool);
        if (parent != null) {
            boolean cancellable = cancels && node.hasFuture() && random.nextInt(3) == 0;
            node.doubtful = stops || parent.doubtful || cancellable || kind == Kind.MEMBER;
            node.fails = (kind == Kind.FORK || node.hasFuture()) && random.nextInt(20) == 0;
        }
        nodes.add(node);
        live.add(node);
        return node;
    }

    private void start(Node node) {
        Kind kind = node.kind != Kind.OUTSIDE && random.nextBoolean()
                ? Kind.FORK
                : pick(List.of(Kind.TREE, Kind.FUTURE, Kind.FUTURE, Kind.EXECUTED));
        if (kind == Kind.FUTURE && !selfSufficient && random.nextInt(3) == 0) {
            kind = random.nextInt(3) == 0 ? Kind.PERIODIC : Kind.DELAYED;
        }
        step(node, Action.START, List.of(add(kind, node, kind == Kind.FORK ? node.pool : random.nextInt(pools))));
    }

    private void invokeGroup(Node node) {
        Action action = pick(List.of(Action.INVOKE_TASKS, Action.INVOKE_ALL, Action.INVOKE_ANY));
        boolean ofTasks = action == Action.INVOKE_TASKS;
        if (node.kind == Kind.OUTSIDE ? ofTasks || stops : selfSufficient && action == Action.INVOKE_ANY) {
            return;
        }
        int pool = ofTasks ? node.pool : random.nextInt(pools);
        List<Node> members = new ArrayList<>();
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            members.add(add(ofTasks ? Kind.FORK : Kind.MEMBER, node, pool));
        }
        Step step = step(node, action, members);
        live.remove(node);
        boolean races = action == Action.INVOKE_ANY && !selfSufficient;
        suspended.put(node, races ? 1 : members.size());
        members.forEach(member -> groupOf.put(member, step));
    }

    private void end(Node node) {
        live.remove(node);
        ended.add(node);
        Node caller = node.parent;
        boolean isAwaited = suspended.containsKey(caller)
                && caller.steps.get(caller.steps.size() - 1).equals(groupOf.get(node));
        if (isAwaited && suspended.merge(caller, -1, Integer::sum) == 0) {
            suspended.remove(caller);
            live.add(caller);
        }
    }

    private void waitForEnded(Node node) {
        boolean nearby = random.nextBoolean();
        Node target = pickEnded(other -> mayWaitFor(node, other) && (!nearby || isNear(node, other)));
        if (target == null) {
            return;
        }
        boolean joins = target.kind == Kind.FORK || (target.kind == Kind.TREE && random.nextBoolean());
        Action get = pick(List.of(Action.GET, Action.GET, Action.GET_BRIEFLY, Action.GET_PATIENTLY));
        step(
                node,
                joins ? Action.JOIN : selfSufficient && get == Action.GET_PATIENTLY ? Action.GET : get,
                List.of(target));
    }

    private boolean mayWaitFor(Node node, Node target) {
        if (target.kind != Kind.FORK && !target.hasFuture()) {
            return false;
        }
        if (selfSufficient) {
            return target.parent == node || (isNear(node, target) && target.kind == Kind.FORK);
        }
        // The target must be sure to get as far as its fork or its submission.
        return isNear(node, target) || (!stops && !target.parent.doubtful);
    }

    /** Whether the target is the node's child, or a sibling that was started before it. */
    private static boolean isNear(Node node, Node target) {
        return target.parent == node || (target.parent == node.parent && target.id < node.id);
    }

    private void useLatch(Node node) {
        if (selfSufficient || stops) {
            return;
        }
        List<Node> openers = nodes.stream().filter(other -> other.opensLatch).toList();
        if (!openers.isEmpty() && random.nextBoolean()) {
            step(
                    node,
                    elastic && random.nextBoolean() ? Action.AWAIT_LATCH_UNANNOUNCED : Action.AWAIT_LATCH,
                    List.of(pick(openers)));
        } else if (!node.doubtful) {
            node.opensLatch = true;
            step(node, Action.OPEN_LATCH, List.of());
        }
    }

    private void cancelChild(Node node) {
        List<Node> cancellable = nodes.stream()
                .filter(other -> isNear(node, other) && other.doubtful)
                .filter(Node::hasFuture)
                .toList();
        if (cancels && !cancellable.isEmpty()) {
            step(node, random.nextBoolean() ? Action.CANCEL : Action.CANCEL_AND_INTERRUPT, List.of(pick(cancellable)));
        }
    }

    private static Step step(Node node, Action action, List<Node> targets) {
        Step step = new Step(action, targets);
        node.steps.add(step);
        return step;
    }

    private Node pickEnded(Predicate<Node> test) {
        List<Node> fitting = ended.stream().filter(test).toList();
        return fitting.isEmpty() ? null : pick(fitting);
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
