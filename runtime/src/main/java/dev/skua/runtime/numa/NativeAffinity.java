package dev.skua.runtime.numa;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.util.BitSet;
import java.util.List;

/** The only class that names JNA, so that the library loads without it. */
public final class NativeAffinity {
    private static final int CALLING_THREAD = 0;

    private NativeAffinity() {}

    public static void restrictCallerTo(List<Integer> cpus) {
        BitSet set = new BitSet();
        cpus.forEach(set::set);
        long[] mask = set.toLongArray();
        NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
                .getFunction("sched_setaffinity", Function.THROW_LAST_ERROR)
                .invokeInt(new Object[] {CALLING_THREAD, new NativeLong((long) Long.BYTES * mask.length), mask});
    }
}
