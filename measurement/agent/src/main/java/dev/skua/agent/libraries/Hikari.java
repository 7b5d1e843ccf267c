package dev.skua.agent.libraries;

import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.takesArguments;

import dev.skua.agent.jobs.Pool;
import dev.skua.agent.jobs.Tracker;
import dev.skua.agent.weaving.Access;
import dev.skua.agent.weaving.Library;
import dev.skua.agent.weaving.Probe;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** HikariCP. Each use of a connection has a proxy of its own. Of the pool's settings, only its name and its size are read. */
public final class Hikari {
    private Hikari() {}

    public static Library of(Tracker tracker, Access access) {
        return new Library(
                "HikariCP 4 to 7",
                Probe.around(
                        "com.zaxxer.hikari.pool.HikariPool",
                        named("getConnection").and(takesArguments(long.class)),
                        (source, arguments) -> {
                            Pool pool = tracker.pools.of(source, owner -> describe(access, owner));
                            Consumer<@Nullable Object> receive = pool == null ? null : tracker.holds.ask(pool);
                            return receive == null ? null : (connection, thrown) -> receive.accept(connection);
                        }),
                Probe.around(
                        "com.zaxxer.hikari.pool.ProxyConnection",
                        named("close"),
                        (connection, arguments) -> (result, thrown) -> tracker.holds.giveBack(connection)));
    }

    private static Pool.Facts describe(Access access, Object pool) {
        return new Pool.Facts(
                Pool.Kind.HIKARI,
                (String) access.field(pool, "poolName"),
                owner -> access.number(access.field(owner, "config"), "getMaximumPoolSize"));
    }
}
