package servers;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.locks.LockSupport;

/** What both servers do for a request: wait as for another service, and then query H2 through HikariCP. Skua has no part in it. */
public final class Shop {
    private final HikariDataSource database;

    Shop(int connections) throws SQLException {
        HikariConfig config = new HikariConfig();
        config.setPoolName("orders");
        config.setJdbcUrl("jdbc:h2:mem:shop");
        config.setMaximumPoolSize(connections);
        database = new HikariDataSource(config);
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE ALIAS PAUSE FOR 'servers.Shop.pause'");
        }
    }

    /** The query is a time in microseconds. The request waits twice as long elsewhere, and three times as long in the database. */
    void serve(String query) throws SQLException {
        long micros = Long.parseLong(query);
        pause(2 * micros);
        try (Connection connection = database.getConnection();
                PreparedStatement statement = connection.prepareStatement("CALL PAUSE(?)")) {
            statement.setLong(1, 3 * micros);
            statement.execute();
        }
    }

    /** H2 calls this too. */
    public static void pause(long micros) {
        long end = System.nanoTime() + 1000 * micros;
        for (long left = 1000 * micros; left > 0; left = end - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }
}
