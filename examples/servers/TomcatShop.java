package servers;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.sql.SQLException;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;

/** The shop on embedded Tomcat, on loopback. It takes {@code maxThreads}, the connections and a folder, and prints its port. */
public final class TomcatShop {
    private TomcatShop() {}

    public static void main(String[] arguments) throws SQLException, LifecycleException {
        Shop shop = new Shop(Integer.parseInt(arguments[1]));
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(arguments[2]);
        tomcat.setPort(0);
        Connector connector = tomcat.getConnector();
        connector.setProperty("address", "127.0.0.1");
        connector.setProperty("maxThreads", arguments[0]);
        // The example's clients never open a connection anew.
        connector.setProperty("maxKeepAliveRequests", "-1");
        connector.setProperty("keepAliveTimeout", "-1");
        Context context = tomcat.addContext("", null);
        Tomcat.addServlet(context, "shop", new HttpServlet() {
            @Override
            protected void doGet(HttpServletRequest request, HttpServletResponse response) throws ServletException {
                try {
                    shop.serve(request.getQueryString());
                } catch (SQLException e) {
                    throw new ServletException(e);
                }
                response.setStatus(HttpServletResponse.SC_NO_CONTENT);
            }
        });
        context.addServletMapping("/", "shop");
        tomcat.start();
        System.out.println(connector.getLocalPort());
        tomcat.getServer().await();
    }
}
