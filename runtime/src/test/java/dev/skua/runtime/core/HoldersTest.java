package dev.skua.runtime.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class HoldersTest {
    private static final int SPARES = 3;

    @Property(seed = "1", tries = 200)
    void itFindsTheNextListedWorkerOrSpare(@ForAll @IntRange(min = 1, max = 200) int workers, @ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Holders holders = new Holders(workers);
        BitSet model = new BitSet();
        model.set(workers, workers + SPARES);
        for (int step = 0; step < 100; step++) {
            int worker = random.nextInt(workers);
            model.set(worker, random.nextInt(4) == 0);
            if (model.get(worker)) {
                holders.add(worker);
            } else {
                holders.remove(worker);
            }
            int from = random.nextInt(workers + SPARES);
            assertThat(holders.next(from)).isEqualTo(model.nextSetBit(from));
        }
    }
}
