package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.LogLine;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The access logs of AWS's Application and Classic Load Balancers. The size is the time from sending a request to a target
 * until the headers of its response came, in seconds, or -1 if none came. The Application Load Balancer's {@code time} is
 * the end, and its {@code request_creation_time} the start. The Classic one has no {@code type}, and stamps the start.
 */
final class AwsLoadBalancer {
    private static final Pattern START = Pattern.compile(
            "(?:([a-z2]{2,5}) )?\\d{4}-\\d\\d-\\d\\dT[\\d:.]++Z \\S++ \\S++ \\S++(?: -?[\\d.]++){3} (?:\\d{1,3}|-) (?:\\d{1,3}|-) \\d++ \\d++ \"");

    private static final List<String> NAMES = List.of(("type time elb client target request_processing_time"
                    + " target_processing_time response_processing_time elb_status_code target_status_code received_bytes"
                    + " sent_bytes request user_agent ssl_cipher ssl_protocol target_group_arn trace_id domain_name"
                    + " chosen_cert_arn matched_rule_priority request_creation_time")
            .split(" ", -1));

    private AwsLoadBalancer() {}

    static Optional<Description> of(Head head) {
        if (!head.isLogOf(line -> START.matcher(line).lookingAt())) {
            return Optional.empty();
        }
        Table table = Table.ofLines(head, NAMES, line -> {
            Matcher start = START.matcher(line);
            return start.lookingAt()
                    ? LogLine.of(start.start(1) < 0 ? "- " + line : line).fields()
                    : null;
        });
        Description log = new Description("AWS load balancer log", CommonLog.withMethodAndPath(table));
        Sheet sheet = table.sheet();
        if (sheet.mostly(log.column("request_creation_time"), "\\d{4}-.*Z")) {
            log.time(log.column("request_creation_time"), Description.Stamp.START);
        } else {
            log.time(log.column("time"), sheet.mostly(0, "-") ? Description.Stamp.START : Description.Stamp.END);
        }
        return Optional.of(log.size(log.column("target_processing_time"), Unit.S)
                .skip(Skip.OTHER_LAYOUT, log.time.get(0), "(?!\\d{4}-.*Z$).*", Description.Unless.NEVER)
                .service(log.column("target_group_arn"))
                .skip(Skip.UPGRADED, log.column("type"), "wss?", Description.Unless.CHOSEN)
                .skip(Skip.TCP, log.column("request"), "- - - ?", Description.Unless.NEVER)
                .skipUpgrades(log.column("elb_status_code"), log.column("method"))
                .skip(Skip.NO_ANSWER, log.size, "-1(\\.0*)?", Description.Unless.NEVER));
    }
}
