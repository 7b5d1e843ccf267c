package dev.skua.live.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.result.CpuShares;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CpuAccountsTest {
    @TempDir
    Path root;

    private void write(String file, String text) throws IOException {
        Files.createDirectories(root.resolve(file).getParent());
        Files.writeString(root.resolve(file), text);
    }

    @Test
    void aParentsQuotaBindsInEitherVersionOfCgroups() throws IOException {
        write("proc/self/cgroup", "0::/slice/job\n");
        write("sys/fs/cgroup/slice/job/cpu.max", "max 100000\n");
        assertThat(new Cgroups(root).quota()).isEmpty();
        write("sys/fs/cgroup/slice/cpu.max", "150000 100000\n");
        write("sys/fs/cgroup/slice/cpu.stat", "nr_throttled 3\nthrottled_usec 2500\n");
        assertThat(new Cgroups(root).quota()).hasValue(1.5);
        assertThat(new Cgroups(root).throttledMillis()).hasValue(2.5);

        write("proc/self/cgroup", "3:cpuset:/other\n2:cpu,cpuacct:/docker/unmounted\n");
        write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
        write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
        write("sys/fs/cgroup/cpu,cpuacct/cpu.stat", "throttled_time 4000000\n");
        assertThat(new Cgroups(root).quota()).hasValue(0.5);
        assertThat(new Cgroups(root).throttledMillis()).hasValue(4.0);
        write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
        assertThat(new Cgroups(root).quota()).isEmpty();
    }

    private void accounts(int own, int idle, int stolen, int throttledMillis) throws IOException {
        write("proc/self/stat", "7 (odd) name) S 1 7 7 0 -1 4194304 100 0 0 0 " + own + " 0 0 0 20 0 30\n");
        String ticks = " 5 5 5 " + idle + " 0 0 0 " + stolen + " 0 0\n";
        write(
                "proc/stat",
                "cpu  1 1 1 1 1 1 1 1 0 0\ncpu0" + ticks + "cpu1 1 1 1 " + 9 * idle + " 0 0 0 0 0 0\ncpu2" + ticks);
        write("proc/self/cgroup", "0::/\n");
        write("sys/fs/cgroup/cpu.stat", "throttled_usec " + 1000 * throttledMillis + "\n");
    }

    /** Ten seconds on two of three CPUs are 2000 ticks. */
    @Test
    void theTimeOfTheAllowedCpusIsSplitByWhoTookIt() throws IOException {
        AtomicLong clock = new AtomicLong();
        accounts(100, 100, 100, 100);
        CpuMeter meter = new CpuMeter(root, Set.of(0, 2), clock::get);
        clock.set(10_000_000_000L);
        assertThat(meter.accounts()).as("accounts that stand still").isEmpty();
        accounts(100 + 600, 100 + 50, 100 + 200, 100 + 2000);
        CpuMeter.Accounts shares = meter.accounts().orElseThrow();
        assertThat(shares.taken().text())
                .isEqualTo(
                        "45% of the CPU time went to other processes, 20% to the hypervisor and 10% to a cgroup's quota");
        assertThat(new Causes(50, CpuMeter::new)
                        .warning(List.of(), Optional.of(shares))
                        .map(Doubt::text))
                .get()
                .asString()
                .contains("busy", "45%");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cpu,cpuacct", "cpuacct,cpu", "cpu"})
    void theQuotaIsFoundWhateverTheOrderOfTheControllers(String mount) throws IOException {
        write("proc/self/cgroup", "4:cpuacct,cpu:/job\n");
        write("sys/fs/cgroup/" + mount + "/job/cpu.cfs_quota_us", "50000\n");
        write("sys/fs/cgroup/" + mount + "/job/cpu.cfs_period_us", "100000\n");
        assertThat(new Cgroups(root).quota()).hasValue(0.5);
    }

    private void process(int number, String name, int ticks) throws IOException {
        write(
                "proc/" + number + "/stat",
                number + " (" + name + ") R 1 7 7 0 -1 4194304 100 0 0 0 " + ticks + " 0 0 0 20 0 30\n");
    }

    /** This process got no tick and nothing was idle. In a sandbox, the accounts of the CPUs do not move either. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void busyProcessesAreNamed(boolean isSandbox) throws IOException {
        AtomicLong clock = new AtomicLong();
        accounts(0, 0, 0, 0);
        process(20, "ffmpeg", 500);
        process(21, "sshd", 900);
        CpuMeter meter = new CpuMeter(root, Set.of(0), clock::get);
        clock.set(1_000_000_000);
        process(20, "ffmpeg", 560);
        process(22, "cc1", 40);
        if (!isSandbox) {
            write("proc/stat", "cpu0 105 5 5 0 0 0 0 0 0 0\n");
        }
        assertThat(meter.accounts().orElseThrow().taken().text())
                .startsWith("100% of the CPU time went to other processes (ffmpeg 20, cc1 22),");
    }

    @Test
    void othersCrowdTheHostOnlyIfNothingIsIdle() {
        assertThat(new CpuShares(0.1, 0.9, 0, 0, 0).crowded()).isTrue();
        assertThat(new CpuShares(0.1, 0.4, 0, 0, 0.5).crowded()).isFalse();
        assertThat(new CpuShares(0.95, 0.02, 0, 0, 0.03).crowded()).isFalse();
        assertThat(new CpuShares(0.2, 0, 0, 0.1, 0.8).crowded()).isTrue();
    }
}
