package dev.skua.cli;

import dev.skua.cli.store.Store;
import dev.skua.experiment.Engine;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

/**
 * Runs the engines on the cells that the store does not hold yet. Cells run in parallel on all cores, or one at a time
 * if an engine measures real time, which other work would disturb.
 */
final class SweepRunner {
    private final List<Engine> engines;
    private final @Nullable Store store;
    private final PrintWriter err;

    SweepRunner(List<Engine> engines, @Nullable Store store, PrintWriter err) {
        this.engines = engines;
        this.store = store;
        this.err = err;
    }

    /** Returns the shard's cells in order. */
    List<Cell> run(List<Scenario> cells, Shard shard) throws IOException, InterruptedException {
        SortedMap<Integer, Cell> done = new TreeMap<>(store == null ? Map.of() : store.cells());
        done.keySet().removeIf(index -> !shard.has(index));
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
        List<Scenario> toDo = open.stream().map(cells::get).toList();
        for (Engine engine : engines) {
            engine.expect(toDo);
        }
        // This pool starts the cells in order, so an interrupted sweep has saved its first cells.
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try (Progress progress = new Progress(err, toDo, engines, threads)) {
            AtomicBoolean failed = new AtomicBoolean();
            List<Future<Optional<Cell>>> answers = open.stream()
                    .map(index -> pool.submit(() -> answer(index, cells.get(index), progress, failed)))
                    .toList();
            for (int place = 0; place < open.size(); place++) {
                int index = open.get(place);
                answers.get(place).get().ifPresent(cell -> done.put(index, cell));
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof IOException failure) {
                throw failure;
            } else if (e.getCause() instanceof UncheckedIOException failure) {
                throw failure.getCause();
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
            List<Result> results = new ArrayList<>();
            for (Engine engine : engines) {
                results.addAll(engine.answer(scenario));
            }
            TraceKeys.read(scenario)
                    .map(StreamFigures.Replayed::of)
                    .ifPresent(trace -> results.replaceAll(result -> result.with(trace)));
            Cell cell = store == null ? new Cell(results) : store.save(index, new Cell(results));
            progress.finished(scenario, System.nanoTime() - start);
            succeeded = true;
            return Optional.of(cell);
        } finally {
            failed.compareAndSet(false, !succeeded);
        }
    }
}
