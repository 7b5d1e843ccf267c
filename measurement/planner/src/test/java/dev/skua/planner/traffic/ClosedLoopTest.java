package dev.skua.planner.traffic;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.workloads.Randomness;
import dev.skua.workloads.ServiceLaw;
import java.util.PriorityQueue;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClosedLoopTest {
    private static final int JOBS = 3000;

    private static ServiceLaw law(double scv) {
        return scv == 0
                ? new ServiceLaw.Constant()
                : scv == 1 ? new ServiceLaw.Exponential() : new ServiceLaw.Hyperexponential(scv);
    }

    @ParameterizedTest
    @CsvSource({"1, 0.01, 1", "1, 0.01, 0", "8, 0.01, 1", "8, 0.01, 0", "8, 0.2, 1", "30, 0.05, 4"})
    void clientsThatWaitForAnswersAreNoticed(int clients, double thinking, double scv) {
        for (int seed = 0; seed < 10; seed++) {
            Randomness random = new Randomness(seed, 0);
            PriorityQueue<Double> next = new PriorityQueue<>();
            IntStream.range(0, clients).forEach(client -> next.add(random.nextDouble()));
            double[] arrivals = new double[JOBS];
            double[] responses = new double[JOBS];
            for (int job = 0; job < JOBS; job++) {
                arrivals[job] = next.remove();
                responses[job] = law(scv).sample(random);
                next.add(arrivals[job] + responses[job] + thinking * random.nextExponential());
            }
            assertThat(ClosedLoop.seemsSo(arrivals, responses))
                    .as("seed %d", seed)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource({"0.2, 1, 1", "4, 1, 1", "4, 1, 0", "4.5, 0, 0", "4, 0, 1", "4, 5, 1", "30, 1, 4"})
    void openTrafficIsNot(double rate, double gapScv, double scv) {
        for (int seed = 0; seed < 20; seed++) {
            Randomness random = new Randomness(seed, 0);
            double[] arrivals = DoubleStream.iterate(
                            0, time -> time + law(gapScv).sample(random) / rate)
                    .limit(JOBS)
                    .toArray();
            double[] responses = DoubleStream.generate(() -> law(scv).sample(random))
                    .limit(JOBS)
                    .toArray();
            assertThat(ClosedLoop.seemsSo(arrivals, responses))
                    .as("seed %d", seed)
                    .isFalse();
        }
    }
}
