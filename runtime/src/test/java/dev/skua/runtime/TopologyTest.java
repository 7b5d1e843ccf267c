package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skua.runtime.numa.Sysfs;
import dev.skua.runtime.policy.Victims;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class TopologyTest {
    @TempDir
    Path root;

    private void write(String file, String text) throws IOException {
        Path path = root.resolve("devices/system").resolve(file);
        Files.createDirectories(path.getParent());
        Files.writeString(path, text + "\n\0");
    }

    /** Nodes 0, 2, 10 and 33, of which node 2 has only memory, and CPU 9 is offline. */
    private void writeSparseMachine() throws IOException {
        String[][] nodes = {
            {"0", "0-1,8-9", "10 17 22 16"},
            {"2", "", "17 10 28 28"},
            {"10", "2-3", "22 28 10 21"},
            {"33", "4", "16 28 21 10"}
        };
        for (String[] node : nodes) {
            write("node/node" + node[0] + "/cpulist", node[1]);
            write("node/node" + node[0] + "/distance", node[2]);
        }
        write("cpu/online", "0-8");
    }

    @Test
    void gapsAndNodesWithoutCpusAreClosedUp() throws IOException {
        writeSparseMachine();
        Topology topology = Topology.read(root);
        assertThat(topology).isEqualTo(Topology.of(new int[][] {{0, 1, 8}, {2, 3}, {4}}, new int[][] {
            {10, 22, 16}, {22, 10, 21}, {16, 21, 10}
        }));
        Victims victims = new Victims(((Policy) StealPolicy.hierarchical(topology)).rules(), 12);
        assertThat(IntStream.range(0, 3).map(victims::sizeOf)).containsExactly(6, 4, 2);
        assertThat(IntStream.range(0, 3).map(place -> victims.nearest(0, place)))
                .containsExactly(0, 2, 1);
    }

    @Test
    void onlyTheCpusThatTheProcessMayUseCount() throws IOException {
        writeSparseMachine();
        Path status = Files.writeString(root.resolve("status"), "Name:\tjava\nCpus_allowed_list:\t1,4\n");
        assertThat(Topology.read(root, status)).isEqualTo(Topology.of(new int[][] {{1}, {4}}, new int[][] {
            {10, 16}, {16, 10}
        }));
        assertThat(Topology.read(root.resolve("nowhere"), status).cpus(0)).containsExactly(1, 4);
    }

    @Test
    void withoutSysfsThereIsOneNode() throws IOException {
        assertThat(Topology.read(root).cpus(0)).hasSize(Runtime.getRuntime().availableProcessors());
        write("cpu/online", "0-2");
        assertThat(Topology.read(root).cpus(0)).containsExactly(0, 1, 2);
    }

    @Test
    void masksAndTheColumnsOfOfflineNodesAreUnderstood() throws IOException {
        write("node/node1/cpumap", "00000001,0000000c");
        write("node/node1/distance", "21 10 31");
        write("node/node2/cpumap", "00000000,00000003");
        write("node/node2/distance", "21 31 10");
        assertThat(Topology.read(root)).isEqualTo(Topology.of(new int[][] {{2, 3, 32}, {0, 1}}, new int[][] {
            {10, 31}, {31, 10}
        }));
        assertThatThrownBy(() -> Topology.read(root.resolve("missing")))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("missing");
    }

    @Test
    void aBrokenFileIsNamed() throws IOException {
        writeSparseMachine();
        write("node/node10/distance", "22 10");
        assertThatThrownBy(() -> Topology.read(root)).hasMessageContainingAll("node10", "expected 4 distances");
        write("node/node0/cpulist", "3-1");
        assertThatThrownBy(() -> Topology.read(root)).hasMessageContainingAll("cpulist", "'3-1'");
        assertThatThrownBy(() -> Topology.of(new int[][] {{0}, {0}}, new int[2][2]))
                .hasMessage("CPU 0 is listed twice");
    }

    @Test
    void fewerWorkersThanNodesWork() throws IOException {
        writeSparseMachine();
        try (Scheduler pool = Pools.of(2, StealPolicy.hierarchical(Topology.read(root)))) {
            assertThat(pool.invoke(new Fib(20))).isEqualTo(6765);
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void pinningTakesEffectOrSaysWhyNot() throws Exception {
        try (Scheduler pool = Scheduler.builder().workers(1).pinned(true).build()) {
            assertThat(pool.pinningFailure()).isEmpty();
            BitSet allowed = pool.submit(() -> Sysfs.allowedCpus(Path.of("/proc/thread-self/status")))
                    .get();
            assertThat(allowed.stream()).containsExactly(Topology.host().cpus(0).get(0));
        }
        StealPolicy elsewhere = StealPolicy.hierarchical(Topology.of(new int[][] {{8000}}, new int[][] {{10}}));
        try (Scheduler pool =
                Scheduler.builder().workers(1).policy(elsewhere).pinned(true).build()) {
            assertThat(pool.pinningFailure()).get().asString().contains("refused CPUs [8000]");
            assertThat(pool.submit(() -> 1).get()).isEqualTo(1);
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aPoolThatIsBuiltInAPinnedJobHasAllTheCpusOfTheProcess() throws Exception {
        Callable<List<Object>> sizeAndCpus = () -> {
            try (Scheduler pool = Scheduler.builder().build()) {
                return List.of(
                        pool.workers(),
                        pool.submit(() -> Sysfs.allowedCpus(Path.of("/proc/thread-self/status")))
                                .get());
            }
        };
        List<Object> unpinned = sizeAndCpus.call();
        try (Scheduler pinned = Scheduler.builder().workers(1).pinned(true).build()) {
            // The JVM may answer from a cache for a moment.
            pinned.submit(() -> Pools.eventually(() -> Runtime.getRuntime().availableProcessors() == 1))
                    .get();
            assertThat(pinned.submit(sizeAndCpus).get()).isEqualTo(unpinned);
        }
    }
}
