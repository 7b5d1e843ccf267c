package dev.skua.cli;

import dev.skua.cli.store.Cell;
import dev.skua.cli.store.Store;
import dev.skua.experiment.Engine;
import dev.skua.experiment.Scenario;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Answers the cells that a store does not hold yet: on all cores, unless an engine measures time and must be alone. */
final class SweepRunner {
    interface Answerer {
        List<ObjectNode> answer(Engine engine, Scenario cell) throws IOException, InterruptedException;
    }

    private final List<Engine> engines;
    private final Answerer answerer;
    private final @Nullable Store store;
    private final PrintWriter err;

    SweepRunner(List<Engine> engines, Answerer answerer, @Nullable Store store, PrintWriter err) {
        this.engines = engines;
        this.answerer = answerer;
        this.store = store;
        this.err = err;
    }

    /** Returns the shard's cells in order. */
    List<Cell> run(List<Scenario> cells, Shard shard) throws IOException, InterruptedException {
        SortedMap<Integer, Cell> done = new TreeMap<>();
        (store == null ? List.<Cell>of() : store.cells())
                .stream().filter(cell -> shard.has(cell.index())).forEach(cell -> done.put(cell.index(), cell));
        List<Integer> open = IntStream.range(0, cells.size())
                .filter(index -> shard.has(index) && !done.containsKey(index))
                .boxed()
                .toList();
        if (!done.isEmpty()) {
            err.println(done.size() + " cells are already saved; " + open.size() + " to go");
        }
        boolean timed = engines.stream().anyMatch(engine -> cells.stream().anyMatch(engine::isTimed));
        int threads = timed
                ? 1
                : Math.max(1, Math.min(open.size(), Runtime.getRuntime().availableProcessors()));
        // A queue in order, so that an interrupted sweep has its first cells.
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try (Progress progress = new Progress(err, open.stream().map(cells::get).toList(), engines, threads)) {
            AtomicBoolean failed = new AtomicBoolean();
            for (Future<Optional<Cell>> answer : open.stream()
                    .map(index -> pool.submit(() -> answer(index, cells.get(index), progress, failed)))
                    .toList()) {
                answer.get().ifPresent(cell -> done.put(cell.index(), cell));
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            } else if (e.getCause() instanceof OutOfMemoryError) {
                throw new IOException(
                        "out of memory; ask for fewer workers, or give the JVM more, as with JAVA_OPTS=-Xmx8g", e);
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e.getCause());
        } finally {
            pool.shutdownNow();
            pool.awaitTermination(1, TimeUnit.MINUTES);
        }
        return List.copyOf(done.values());
    }

    private Optional<Cell> answer(int index, Scenario scenario, Progress progress, AtomicBoolean failed)
            throws IOException, InterruptedException {
        if (failed.get()) {
            return Optional.empty();
        }
        boolean succeeded = false;
        try {
            long start = System.nanoTime();
            List<ObjectNode> rows = new ArrayList<>();
            for (Engine engine : engines) {
                rows.addAll(answerer.answer(engine, scenario));
            }
            Gap.split(rows);
            Cell cell = store == null ? new Cell(index, rows) : store.save(index, rows);
            progress.finished(scenario, System.nanoTime() - start);
            succeeded = true;
            return Optional.of(cell);
        } finally {
            failed.compareAndSet(false, !succeeded);
        }
    }
}
