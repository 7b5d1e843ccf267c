package dev.skua.runtime.queue;

import org.jspecify.annotations.Nullable;

/** The shared fields of a deque, laid out so that the owner's and the thieves' writes fall on different cache lines. */
@SuppressWarnings({"unused", "UnusedVariable"})
final class DequeFields {
    private DequeFields() {}

    abstract static class LeadingPad {
        int pad;
        long p00, p01, p02, p03, p04, p05, p06, p07;
    }

    abstract static class ThiefSide extends LeadingPad {
        /** The index of the oldest item. It only grows, by a compare-and-set of any thread. */
        volatile long top;

        long p10, p11, p12, p13, p14, p15, p16, p17;
    }

    abstract static class OwnerSide extends ThiefSide {
        /** The index after the newest item. Only the owner writes it. */
        volatile long bottom;

        /** The slots for the indices before this one are known to be free. Only the owner uses it. */
        long limit;

        /** The bottom when the owner last set the mark. It divides older items from those pushed since. */
        long mark;
        /** How many items were ever pushed. Only the owner writes it. */
        long pushes;

        /** The ring, whose length is a power of two. Only the owner replaces it or fills a slot. */
        volatile @Nullable Object[] slots = {};

        /** The sweeper of that ring. Only the owner replaces it. */
        volatile Sweeper sweeper = new Sweeper(slots, 0);
    }

    abstract static class TrailingPad extends OwnerSide {
        long p20, p21, p22, p23, p24, p25, p26, p27;
    }
}
