package dev.skua.runtime.idle;

import org.jspecify.annotations.Nullable;

/** Idle threads, the latest on top. It is linked through its members, so that it works on a full heap. */
final class ParkerStack {
    /** Written under the lock of the {@link IdleWorkers}, and read without. */
    private volatile @Nullable Parker top;

    @Nullable
    Parker top() {
        return top;
    }

    void push(Parker parker) {
        Parker below = top;
        parker.older = below;
        if (below != null) {
            below.newer = parker;
        }
        top = parker;
    }

    void remove(Parker parker) {
        if (parker.older != null) {
            parker.older.newer = parker.newer;
        }
        if (parker.newer != null) {
            parker.newer.older = parker.older;
        } else {
            top = parker.older;
        }
        parker.older = null;
        parker.newer = null;
    }
}
