package dev.skua.cli.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class LockTest {
    @Test
    void aFileSystemWithoutLocksIsWrittenAllTheSame() {
        assertThat(Store.tryLock(() -> {
                    throw new IOException("Function not implemented");
                }))
                .isTrue();
        assertThat(Store.tryLock(() -> null)).isFalse();
    }
}
