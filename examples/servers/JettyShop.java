package servers;

import java.sql.SQLException;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** The shop on embedded Jetty, on loopback. It takes {@code maxThreads} and the connections, and prints its port. */
public final class JettyShop {
    private JettyShop() {}

    public static void main(String[] arguments) throws Exception {
        Shop shop = new Shop(Integer.parseInt(arguments[1]));
        Server server = new Server(new QueuedThreadPool(Integer.parseInt(arguments[0])));
        ServerConnector connector = new ServerConnector(server);
        connector.setHost("127.0.0.1");
        connector.setAcceptQueueSize(1000);
        // The example's clients never open a connection anew.
        connector.setIdleTimeout(0);
        server.addConnector(connector);
        server.setHandler(new Handler.Abstract() {
            @Override
            public boolean handle(Request request, Response response, Callback done) throws SQLException {
                shop.serve(request.getHttpURI().getQuery());
                response.setStatus(HttpStatus.NO_CONTENT_204);
                done.succeeded();
                return true;
            }
        });
        server.start();
        System.out.println(connector.getLocalPort());
        server.join();
    }
}
