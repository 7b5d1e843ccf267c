package dev.skua.workloads.traces;

import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.files.TraceOptions.Format;
import java.util.List;

/**
 * A file with jobs at 0, 1 and 4 seconds, of 3, 1 and 2 seconds, among rows that are no jobs.
 *
 * @param name how the name of its format begins
 * @param skipped the reasons, each with its count
 * @param pattern null if it needs none
 */
record Log(String name, Format format, String skipped, String pattern, String text) {
    static final List<Log> ALL = List.of(
            new Log("JMeter", Format.JMETER, "PART 2", null, """
                    timeStamp,elapsed,label,responseMessage,threadName,Latency
                    1710406800000,3000,home,OK,t1,7
                    1710406800000,500,home-0,Found,t1,7
                    1710406801000,1000,cart,OK,t2,7
                    1710406801000,1000,shop,"Number of samples in transaction : 1, number of failing samples : 0",t2,7
                    1710406804000,2000,home,OK,t1,7
                    """),
            new Log("k6", Format.K6, "OTHER_METRIC 2", null, """
                    metric_name,timestamp,metric_value,method,service,status
                    http_reqs,1710406800,1,GET,,200
                    http_req_duration,1710406800,3000.0,GET,,200
                    http_req_duration,1710406801,1000.0,GET,,200
                    vus,1710406802,5,,,
                    http_req_duration,1710406804,2000.0,GET,,200
                    """),
            new Log("k6", Format.K6, "NO_TIME_OR_SIZE 1, OTHER_METRIC 1", null, """
                    {"type":"Metric","data":{"name":"http_req_duration"},"metric":"http_req_duration"}
                    {"metric":"http_req_duration","type":"Point","data":{"time":"2024-03-14T09:00:00+01:00","value":3000}}
                    {"metric":"vus","type":"Point","data":{"time":"2024-03-14T09:00:00+01:00","value":5}}
                    {"metric":"http_req_duration","type":"Point","data":{"time":"2024-03-14T09:00:01+01:00","value":1000}}
                    {"metric":"http_req_duration","type":"Point","data":{"time":"2024-03-14T09:00:04+01:00","value":2000}}
                    """),
            new Log("sacct", Format.SACCT, "PART 1, NEVER_RAN 1, UNFINISHED 1", null, """
                    JobID|Submit|Start|Elapsed|State|
                    7_1|2024-03-14T09:00:00|2024-03-14T09:30:00|00:00:03|COMPLETED|
                    7_1.batch|2024-03-14T09:30:00|2024-03-14T09:30:00|00:00:03|COMPLETED|
                    8|2024-03-14T09:00:01|2024-03-14T09:20:00|00:01|FAILED|
                    9|2024-03-14T09:00:02|None|00:00:00|CANCELLED by 5|
                    10|2024-03-14T09:00:04|2024-03-14T09:20:00|0-00:00:02|TIMEOUT|
                    11|2024-03-14T09:00:09|2024-03-14T09:20:00|00:00:09|RUNNING|
                    """),
            new Log("sacct", Format.SACCT, "NEVER_RAN 1", null, """
                    JobID|Submit|Elapsed|State
                    1|2024-03-14T09:00:00|00:00:03|COMPLETED
                    2|2024-03-14T09:00:01|00:00:01|CANCELLED by 5
                    3|2024-03-14T09:00:02|00:00:00|CANCELLED by 5
                    4|2024-03-14T09:00:04|00:00:02|COMPLETED
                    """),
            new Log("sacct", Format.SACCT, "PART 3", null, """
                    JobID           JobName  Partition              Submit    Elapsed      State
                    ------------ ---------- ---------- ------------------- ---------- ----------
                    16261000         a b  c      short 2024-03-14T09:00:00   00:00:03  COMPLETED
                    16261000.ba+      batch            2024-03-14T09:00:00   00:00:03  COMPLETED
                    16261001_10+ preproces+      short 2024-03-14T09:00:01   00:00:01 CANCELLED+
                    16261001_10+     python            2024-03-14T09:00:01   00:00:01  CANCELLED
                    16261002            sim       long 2024-03-14T09:00:04   00:00:02 OUT_OF_ME+
                    16261002.0          sim            2024-03-14T09:00:04   00:00:02 OUT_OF_ME+
                    """),
            new Log("sacct", Format.SACCT, "UNFINISHED 1", null, """
                    JobID|Submit|Start|End
                    1|2024-03-14T09:00:00|2024-03-14T10:00:00|2024-03-14T10:00:03
                    2|2024-03-14T09:00:01|2024-03-14T09:30:00|2024-03-14T09:30:01
                    3|2024-03-14T09:00:02|2024-03-14T09:30:00|Unknown
                    4|2024-03-14T09:00:04|2024-03-14T09:00:04|2024-03-14T09:00:06
                    """),
            new Log("nginx", Format.NGINX, "OTHER_LAYOUT 1", null, """
                    ::1 - - [14/Mar/2024:09:00:00 +0000] "GET /a HTTP/1.1" 200 512 "-" "A \\"1.000\\" b" rt=3.000 urt="2.900"
                    2024/03/14 09:00:01 [error] upstream timed out
                    ::1 - a b [14/Mar/2024:09:00:01 +0000] "-" 400 0 "-" "-" rt=1.000 urt="-"
                    ::1 - - [14/Mar/2024:10:00:04 +0100] "GET /a HTTP/1.1" 200 512 "-" "B" rt=2.000 urt="1.900"
                    """),
            new Log("nginx", Format.NGINX, "UPGRADED 1", null, """
                    ::1 - - [14/Mar/2024:09:00:00 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 502, 200 3.000
                    ::1 - - [14/Mar/2024:09:00:01 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 200 1.000
                    ::1 - - [14/Mar/2024:09:00:02 +0000] "GET /a?b HTTP/1.1" 101 512 "-" "A (b; c)" 101 3600.000
                    ::1 - - [14/Mar/2024:09:00:04 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 502, 504 : 200 2.000
                    """),
            new Log("nginx", Format.NGINX, "", null, """
                    ::1 - - [14/Mar/2024:09:00:00 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" uct="0.001" urt="2.900" rt=3.000
                    ::1 - - [14/Mar/2024:09:00:01 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" uct=0.001, 0.002 urt=0.400, 0.500 rt=1.000
                    ::1 - - [14/Mar/2024:09:00:04 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" rt=2.000
                    """),
            new Log("nginx", Format.NGINX, "", null, """
                    ::1 - - [14/Mar/2024:09:00:00 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 0.001 2.900 3.000
                    ::1 - - [14/Mar/2024:09:00:01 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 0.001 0.900 1.000
                    ::1 - - [14/Mar/2024:09:00:04 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 0.001 1.900 2.000
                    """),
            new Log("nginx", Format.NGINX, "", null, """
                    ::1 - - [14/Mar/2024:09:00:00 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 80 3.000 [shop-80] [] 10.0.0.1:80 512 3.004 200 id
                    ::1 - - [14/Mar/2024:09:00:01 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 80 1.000 [shop-80] [] 10.0.0.1:80, 10.0.0.2:80 0, 512 0.000, 1.000 502, 200 id
                    ::1 - - [14/Mar/2024:09:00:04 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 80 2.000 [shop-80] [] - - - - id
                    """),
            new Log("nginx", Format.NGINX, "UPGRADED 1", null, """
                    {"time_iso8601":"2024-03-14T09:00:00+00:00","msec":"1710406803.500","status":200,"request_time":"3.000"}
                    {"time_iso8601":"2024-03-14T09:00:01+00:00","msec":"1710406802.500","status":200,"request_time":"1.000"}
                    {"time_iso8601":"2024-03-14T09:00:02+00:00","msec":"1710406809.500","status":101,"request_time":"7.000"}
                    {"time_iso8601":"2024-03-14T09:00:04+00:00","msec":"1710406806.500","status":200,"request_time":"2.000"}
                    """),
            new Log("Envoy", Format.ENVOY, "TCP 1", null, """
                    [2024-03-14T09:00:00.000Z] "GET /a HTTP/2" 200 - 0 512 3000 2900 "-" "curl" "id" "shop" "10.0.0.1:80"
                    [2024-03-14T09:00:01.000Z] "GET /a HTTP/2" 503 UF,URX 0 91 1000 - "-" "curl" "id" "shop" "-"
                    [2024-03-14T09:00:04.000Z] "GET /a HTTP/2" 0 DC 0 0 2000 - "-" "curl" "id" "shop" "-"
                    [2024-03-14T09:00:05.000Z] "- - -" 0 - 7 9 900000 - "-" "-" "-" "-" "10.0.0.1:80"
                    """),
            new Log("Envoy", Format.ISTIO, "OTHER_LAYOUT 1", null, """
                    2024-03-14T08:59:00.000000Z info Envoy proxy is ready
                    [2024-03-14T09:00:00.000Z] "GET /a HTTP/2" 200 - via_upstream - "-" 0 512 3000 2900 "-" "curl"
                    [2024-03-14T09:00:01.000Z] "GET /a HTTP/2" 503 UF upstream_reset{connection failure} - "-" 0 512 1000 900 "-" "curl"
                    [2024-03-14T09:00:04.000Z] "GET /a HTTP/2" 200 - via_upstream - "-" 0 512 2000 1900 "-" "curl"
                    """),
            new Log("Envoy", Format.ENVOY, "", null, """
                    [2024-03-14T09:00:00.000Z] "- - -" 0 - 7 9 3000 - "-" "-" "-" "-" "10.0.0.1:80"
                    [2024-03-14T09:00:01.000Z] "- - -" 0 - 7 9 1000 - "-" "-" "-" "-" "10.0.0.1:80"
                    [2024-03-14T09:00:04.000Z] "- - -" 0 - 7 9 2000 - "-" "-" "-" "-" "10.0.0.1:80"
                    """),
            new Log("Envoy", Format.ISTIO, "TCP 1", null, """
                    {"start_time":"2024-03-14T09:00:00.000Z","method":null,"response_code":0,"response_flags":"-","duration":900000.0}
                    {"start_time":"2024-03-14T09:00:00.000Z","method":"GET","response_code":200,"response_flags":"-","duration":3000.0}
                    {"start_time":"2024-03-14T09:00:01.000Z","method":"GET","response_code":200,"response_flags":"-","duration":1000.0}
                    {"start_time":"2024-03-14T09:00:04.000Z","method":"GET","response_code":200,"response_flags":"-","duration":2000.0}
                    """),
            new Log("HAProxy", Format.HAPROXY, "NO_ANSWER 2, TCP 1", null, """
                    Mar 14 09:00:09 lb haproxy[7]: ::1:5000 [14/Mar/2024:09:00:00.000] in~ web/s1 0/0/1/2990/3000 200 512 - - ---- 2/1/0/0/0 0/0 {a|b} "GET /a HTTP/1.1"
                    Mar 14 09:00:09 lb haproxy[7]: ::1:5000 [14/Mar/2024:09:00:01.000] in~ web/s2 20/500/1/990/1520 200 512 - - ---- 2/1/0/0/0 0/0 {a|b} "GET /a HTTP/1.1"
                    Mar 14 09:00:09 lb haproxy[7]: ::1:5000 [14/Mar/2024:09:00:02.000] in~ web/<NOSRV> -1/-1/-1/-1/50000 408 512 - - ---- 2/1/0/0/0 0/0 {a|b} "GET /a HTTP/1.1"
                    Mar 14 09:00:09 lb haproxy[7]: ::1:5000 [14/Mar/2024:09:00:02.000] in~ web/s1 0/0/-1/-1/3000 503 512 - - ---- 2/1/0/0/0 0/0 {a|b} "GET /a HTTP/1.1"
                    ::1:5000 [14/Mar/2024:09:00:03.000] db db/s1 0/1/900000 77 -- 1/1/1/1/0 0/0
                    Mar 14 09:00:09 lb haproxy[7]: ::1:5000 [14/Mar/2024:09:00:04.000] in~ web/s1 0/0/1/1990/2000 200 512 - - ---- 2/1/0/0/0 0/0 {a|b} "GET /a HTTP/1.1"
                    """),
            new Log("AWS", Format.ALB, "UPGRADED 1, NO_ANSWER 1", null, """
                    https 2024-03-14T09:00:03.000000Z app/lb/1 192.0.2.1:5000 192.0.2.9:80 0.000 3.000 0.000 200 200 125 512 "GET https://example.org:443/a HTTP/1.1" "A (b; c)" - - arn:x "Root=1-0" "-" "-" 0 2024-03-14T09:00:00.000000Z "forward" "-" "-"
                    h2 2024-03-14T09:00:02.000000Z app/lb/1 192.0.2.1:5000 192.0.2.9:80 0.000 1.000 0.000 200 200 125 512 "GET https://example.org:443/a HTTP/1.1" "A (b; c)" - - arn:x "Root=1-0" "-" "-" 0 2024-03-14T09:00:01.000000Z "forward" "-" "-"
                    wss 2024-03-14T09:00:09.000000Z app/lb/1 192.0.2.1:5000 192.0.2.9:80 0.000 8.000 0.000 200 200 125 512 "GET https://example.org:443/a HTTP/1.1" "A (b; c)" - - arn:x "Root=1-0" "-" "-" 0 2024-03-14T09:00:01.000000Z "forward" "-" "-"
                    https 2024-03-14T09:00:02.000000Z app/lb/1 192.0.2.1:5000 192.0.2.9:80 0.000 -1 0.000 200 200 125 512 "GET https://example.org:443/a HTTP/1.1" "A (b; c)" - - arn:x "Root=1-0" "-" "-" 0 2024-03-14T09:00:02.000000Z "forward" "-" "-"
                    https 2024-03-14T09:00:06.000000Z app/lb/1 192.0.2.1:5000 192.0.2.9:80 0.000 2.000 0.000 200 200 125 512 "GET https://example.org:443/a HTTP/1.1" "A (b; c)" - - arn:x "Root=1-0" "-" "-" 0 2024-03-14T09:00:04.000000Z "forward" "-" "-"
                    """),
            new Log("AWS", Format.ALB, "", null, """
                    2024-03-14T09:00:00.000000Z lb 192.0.2.1:5000 192.0.2.9:80 0.000041 3.000000 0.000020 200 200 0 512 "GET http://example.org:80/a HTTP/1.1" "curl" - -
                    2024-03-14T09:00:01.000000Z lb 192.0.2.1:5000 192.0.2.9:80 0.000041 1.000000 0.000020 200 200 0 512 "GET http://example.org:80/a HTTP/1.1" "curl" - -
                    2024-03-14T09:00:04.000000Z lb 192.0.2.1:5000 192.0.2.9:80 0.000041 2.000000 0.000020 200 200 0 512 "GET http://example.org:80/a HTTP/1.1" "curl" - -
                    """),
            new Log("IIS", Format.IIS, "COMMENT 3", null, """
                    #Software: Microsoft Internet Information Services 10.0
                    #Fields: date time cs-method cs(User-Agent) sc-status time-taken
                    2024-03-14 09:00:00 GET A/5.0+(b;+c,+"d) 200 3000
                    2024-03-14 09:00:01 GET A/5.0+(b;+c) 200 1000
                    #Fields: date time time-taken sc-bytes
                    2024-03-14 09:00:04 2000 512
                    """),
            new Log("W3C", Format.W3C, "COMMENT 2", null, """
                    #Version: 1.0
                    #Fields: date time cs(User-Agent) time-taken
                    2024-03-14\t09:00:00\tA%20b\t3.000
                    2024-03-14\t09:00:01\tA%20b\t1.000
                    2024-03-14\t09:00:04\tA%20b\t2.000
                    """),
            new Log("Caddy", Format.CADDY, "OTHER_EVENT 1, NO_TIME_OR_SIZE 1", null, """
                    {"level":"info","ts":1710406794.5,"msg":"serving"}
                    {"level":"info","ts":1710406803.25,"logger":"http.log.access.log0","request":{"method":"GET","uri":"/a","headers":{"Accept":["*/*"]}},"duration":3.0,"size":512,"status":200}
                    {"level":"info","ts":1710406802.25,"logger":"http.log.error.log0","request":{"method":"GET","uri":"/a","headers":{"Accept":["*/*"]}},"duration":1.0,"size":512,"status":200}
                    {"level":"info","ts":1710406802.25,"logger":"http.log.access.log0","request":{"method":"GET","uri":"/a","headers":{"Accept":["*/*"]}},"duration":1.0,"size":512,"status":200}
                    {"level":"info","ts":1710406806.25,"logger":"http.log.access.log0","request":{"method":"GET","uri":"/a","headers":{"Accept":["*/*"]}},"duration":2.0,"size":512,"status":200}
                    """),
            new Log("Caddy", Format.CADDY, "", null, """
                    2024/03/14 09:00:03.250\tINFO\thttp.log.access\thandled request\t{"request": {"remote_ip": "::1", "proto": "HTTP/2.0", "uri": "/a"}, "duration": 3.0, "size": 512}
                    2024/03/14 09:00:02.250\tINFO\thttp.log.access\thandled request\t{"request": {"remote_ip": "::1", "proto": "HTTP/2.0", "uri": "/a"}, "duration": 1.0, "size": 512}
                    2024/03/14 09:00:06.250\tINFO\thttp.log.access\thandled request\t{"request": {"remote_ip": "::1", "proto": "HTTP/2.0", "uri": "/a"}, "duration": 2.0, "size": 512}
                    """),
            new Log("Traefik", Format.TRAEFIK, "", null, """
                    ::1 - - [14/Mar/2024:09:00:00 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 1 "shop@file" "http://10.0.0.1:80" 3000ms
                    ::1 - - [14/Mar/2024:09:00:01 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 2 "shop@file" "http://10.0.0.1:80" 1000ms
                    ::1 - - [14/Mar/2024:09:00:04 +0000] "GET /a?b HTTP/1.1" 200 512 "-" "A (b; c)" 5 "shop@file" "http://10.0.0.1:80" 2000ms
                    """),
            new Log("Traefik", Format.TRAEFIK, "", null, """
                    {"DownstreamStatus":200,"Duration":3000000000,"OriginDuration":7,"StartUTC":"2024-03-14T09:00:00.000000001Z","time":"2024-03-14T09:00:03Z"}
                    {"DownstreamStatus":200,"Duration":1000000000,"OriginDuration":7,"StartUTC":"2024-03-14T09:00:01.000000001Z","time":"2024-03-14T09:00:02Z"}
                    {"DownstreamStatus":200,"Duration":2000000000,"OriginDuration":7,"StartUTC":"2024-03-14T09:00:04.000000001Z","time":"2024-03-14T09:00:06Z"}
                    """),
            new Log("vegeta", Format.VEGETA, "", null, """
                    {"attack":"","seq":0,"code":200,"timestamp":"2024-03-14T09:00:00.5+01:00","latency":3000000000,"bytes_out":0,"bytes_in":512}
                    {"attack":"","seq":1,"code":200,"timestamp":"2024-03-14T09:00:01.5+01:00","latency":1000000000,"bytes_out":0,"bytes_in":512}
                    {"attack":"","seq":4,"code":200,"timestamp":"2024-03-14T09:00:04.5+01:00","latency":2000000000,"bytes_out":0,"bytes_in":512}
                    """),
            new Log("vegeta", Format.VEGETA, "", null, """
                    1710406800000000000,200,3000000000,0,512,,YQ==,,0,GET,http://example.org/a,YQ==
                    1710406801000000000,200,1000000000,0,512,,YQ==,,1,GET,http://example.org/a,YQ==
                    1710406804000000000,200,2000000000,0,512,,YQ==,,4,GET,http://example.org/a,YQ==
                    """),
            new Log("OTLP", Format.OTLP, "OTHER_SPAN 1, ROOT_SPAN 1, OTHER_LAYOUT 1", null, """
                    {"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"shop"}}]},"scopeSpans":[{"spans":[{"name":"GET","kind":1,"startTimeUnixNano":"1710406800000000000","endTimeUnixNano":"1710406860000000000"},{"name":"GET","kind":3,"startTimeUnixNano":"1710406800000000000","endTimeUnixNano":"1710406801000000000","parentSpanId":"a1"}]}]}]}
                    {"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"shop"}}]},"scopeSpans":[{"spans":[{"name":"GET","kind":2,"startTimeUnixNano":"1710406800000000000","endTimeUnixNano":"1710406803000000000"},{"name":"GET","kind":"SPAN_KIND_SERVER","startTimeUnixNano":"1710406801000000000","endTimeUnixNano":"1710406802000000000","parentSpanId":"b2"}]}]}]}
                    {"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"shop"}}]},"scopeSpans":[{"spans":[{"name":"GET","kind":2,"startTimeUnixNano":"1710406804000000000","endTimeUnixNano":"1710406806000000000"}]}]}]}
                    {"resourceSpans":[{"sco
                    """),
            new Log("OTLP", Format.OTLP, "OTHER_SPAN 1", null, """
                    {"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"shop"}}]},"scopeSpans":[{"spans":[{"name":"GET","startTimeUnixNano":"1710406800000000000","endTimeUnixNano":"1710406803000000000"},{"name":"GET","startTimeUnixNano":"1710406800000000000","endTimeUnixNano":"1710406801000000000","parentSpanId":"a1"}]}]}]}
                    {"resourceSpans":[{"resource":{"attributes":[{"key":"service.name","value":{"stringValue":"shop"}}]},"scopeSpans":[{"spans":[{"name":"GET","startTimeUnixNano":"1710406801000000000","endTimeUnixNano":"1710406802000000000"},{"name":"GET","startTimeUnixNano":"1710406804000000000","endTimeUnixNano":"1710406806000000000"}]}]}]}
                    """),
            new Log("Zipkin", Format.ZIPKIN, "OTHER_SPAN 1", null, """
                    [[{"traceId":"a1","id":"b2","kind":"SERVER","timestamp":1710406800000000,"duration":3000000,"localEndpoint":{"serviceName":"shop"}},
                    {"traceId":"a1","id":"b2","kind":"CLIENT","timestamp":1710406800000000,"duration":1000000,"localEndpoint":{"serviceName":"shop"}}],
                    [{"traceId":"a1","id":"b2","kind":"SERVER","timestamp":1710406801000000,"duration":1000000,"localEndpoint":{"serviceName":"shop"}}],
                    [{"traceId":"a1","id":"b2","kind":"SERVER","timestamp":1710406804000000,"duration":2000000,"localEndpoint":{"serviceName":"shop"}}]]
                    """),
            new Log("Jaeger", Format.JAEGER, "OTHER_SPAN 1", null, """
                    {"data":[{"spans":[
                    {"spanID":"b2","operationName":"GET","startTime":1710406800000000,"duration":3000000,"tags":[{"key":"span.kind","value":"server"}],"processID":"p1"},
                    {"spanID":"b2","operationName":"GET","startTime":1710406800000000,"duration":1000000,"tags":[{"key":"span.kind","value":"client"}],"processID":"p1"},
                    {"spanID":"b2","operationName":"GET","startTime":1710406801000000,"duration":1000000,"tags":[{"key":"span.kind","value":"server"}],"processID":"p1"},
                    {"spanID":"b2","operationName":"GET","startTime":1710406804000000,"duration":2000000,"tags":[{"key":"span.kind","value":"server"}],"processID":"p1"}],
                    "processes":{"p1":{"serviceName":"shop"}}}],"errors":null}
                    """),
            new Log("JSON Lines", Format.JSON_LINES, "NO_TIME_OR_SIZE 1, OTHER_LAYOUT 1", null, """
                    {"@timestamp": 1710406799000, "message": "started"}
                    {"@timestamp": 1710406800000, "http": {"durationMicros": 3000000}}
                    {"http": {"durationMicros": 1e6}, "@timestamp": 1710406801000}
                    {"@timestamp": 1710406804000, "http": {"durationMicros": "2000000"}}
                    {"@timestamp": 17104
                    """),
            new Log("nginx", Format.NGINX, "", null, """
                    ::1 - - [14/Mar/2024:09:00:00 +0000] "GET /a HTTP/1.1" "200" 3.000 512
                    ::1 - - [14/Mar/2024:09:00:01 +0000] "GET /a HTTP/1.1" "200" 1.000 512
                    ::1 - - [14/Mar/2024:09:00:04 +0000] "GET /a HTTP/1.1" "200" 2.000 512
                    """),
            new Log("nginx", Format.NGINX, "", null, """
                    ::1 - - [14/Mar/2024:09:00:00 +0000] 3.000 "GET /a HTTP/1.1" 200 512 0.001
                    ::1 - - [14/Mar/2024:09:00:01 +0000] 1.000 "GET /a HTTP/1.1" 200 512 0.001
                    ::1 - - [14/Mar/2024:09:00:04 +0000] 2.000 "GET /a HTTP/1.1" 200 512 0.001
                    """),
            new Log("nginx", Format.NGINX, "", null, """
                    {"log":"::1 - - [14/Mar/2024:09:00:00 +0000] \\"GET /a HTTP/1.1\\" 200 512 rt=3.000, urt=0.500\\n","stream":"stdout"}
                    {"log":"::1 - - [14/Mar/2024:09:00:01 +0000] \\"GET /a HTTP/1.1\\" 200 512 rt=1.000, urt=0.500\\n","stream":"stdout"}
                    {"log":"::1 - - [14/Mar/2024:09:00:04 +0000] \\"GET /a HTTP/1.1\\" 200 512 rt=2.000, urt=0.500\\n","stream":"stdout"}
                    """),
            new Log("nginx", Format.NGINX, "", null, """
                    {"@timestamp":"2024-03-14T09:00:00+00:00","duration":3.000,"upstream_host":"a","upstreamtime":"0.5"}
                    {"@timestamp":"2024-03-14T09:00:01+00:00","duration":1.000,"upstream_host":"a","upstreamtime":"0.5"}
                    {"@timestamp":"2024-03-14T09:00:04+00:00","duration":2.000,"upstream_host":"a","upstreamtime":"0.5"}
                    """),
            new Log("nginx", Format.NGINX, "OTHER_LAYOUT 1", "$msec $status $request_time", """
                    2024/03/14 09:00:00 [notice] started
                    2024-03-14T09:00:09.1Z 1710406803.000 200 3.000
                    2024-03-14T09:00:09.1Z 1710406802.000 200 1.000
                    2024-03-14T09:00:09.1Z 1710406806.000 200 2.000
                    """),
            new Log("Caddy", Format.CADDY, "OTHER_EVENT 1", null, """
                    web-1 | 2024/03/14 09:00:03.250\tDEBUG\thttp.handlers.reverse_proxy\tupstream roundtrip\t{"request": {"uri": "/a"}, "duration": 3.0}
                    web-1 | 2024/03/14 09:00:03.250\tINFO\thttp.log.access\thandled request\t{"request": {"uri": "/a"}, "duration": 3.0}
                    web-1 | 2024/03/14 09:00:02.250\tINFO\thttp.log.access\thandled request\t{"request": {"uri": "/a"}, "duration": 1.0}
                    web-1 | 2024/03/14 09:00:06.250\tINFO\thttp.log.access\thandled request\t{"request": {"uri": "/a"}, "duration": 2.0}
                    """),
            new Log("sacct", Format.SACCT, "PART 1", null, """
                    User|JobName|Submit|Elapsed
                    a|"one|2024-03-14T09:00:00|00:00:03
                    |python|2024-03-14T09:00:00|00:00:03
                    a|two|2024-03-14T09:00:01|00:00:01
                    b|three"|2024-03-14T09:00:04|00:00:02
                    """),
            new Log("JSON Lines", Format.JSON_LINES, "", null, """
                    {"time_s":0,"duration_s":3,"span":{"spanID":"a","operationName":"b","startTime":7}}
                    {"time_s":1,"duration_s":1,"span":{"spanID":"a","operationName":"b","startTime":7}}
                    {"time_s":4,"duration_s":2,"span":{"spanID":"a","operationName":"b","startTime":7}}
                    """),
            new Log("Standard Workload Format", Format.SWF, "PART 4", null, """
                    1 10 0 3 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1
                    1 10 0 1 1 -1 -1 1 9 -1 2 1 1 1 1 1 -1 -1
                    1 -1 5 2 1 -1 -1 1 9 -1 3 1 1 1 1 1 -1 -1
                    2 11 0 0.5 1 -1 -1 1 9 -1 2 1 1 1 1 1 -1 -1
                    2 -1 5 0.5 1 -1 -1 1 9 -1 4 1 1 1 1 1 -1 -1
                    3 14 0 2 1 -1 -1 1 9 -1 1 1 1 1 1 1 -1 -1
                    """),
            new Log("comma-separated", Format.TABLE, "NO_TIME_OR_SIZE 1", null, """
                    id,start_time,end_time
                    a,2024-03-14T09:00:00,2024-03-14T09:00:03
                    a,2024-03-14T09:00:01,2024-03-14T09:00:02
                    a,2024-03-14T09:00:04,2024-03-14T09:00:06
                    b,2024-03-14T09:00:05,
                    """),
            new Log(
                    "nginx",
                    Format.NGINX,
                    "UPGRADED 1",
                    "log_format own '$request_time|$upstream_response_time|' '$msec|$request|$status';",
                    """
                    3.000|0.1, 2.9|1710406803.000|GET /a HTTP/1.1|200
                    1.000|-|1710406802.000|GET /a HTTP/1.1|200
                    9.000|9.0|1710406810.000|GET /a HTTP/1.1|101
                    2.000|2.0|1710406806.000|GET /a HTTP/1.1|200
                    """),
            new Log(
                    "nginx",
                    Format.NGINX,
                    "",
                    "$remote_addr $time_local \"$http_user_agent\" $upstream_response_time $status",
                    """
                    ::1 14/Mar/2024:09:00:00 +0000 "A \\"b\\"" 1.000, 2.000 200
                    ::1 14/Mar/2024:09:00:01 +0000 "A \\"b\\"" 1.000 200
                    ::1 14/Mar/2024:09:00:04 +0000 "A \\"b\\"" 0.500 : 1.500 200
                    """),
            new Log("Apache", Format.APACHE, "", "LogFormat \"%{ms}T %h %t \\\"%r\\\" %>s\" own", """
                    3000 ::1 [14/Mar/2024:09:00:00 +0000] "GET /a HTTP/1.1" 200
                    1000 ::1 [14/Mar/2024:09:00:01 +0000] "GET /a HTTP/1.1" 200
                    2000 ::1 [14/Mar/2024:09:00:04 +0000] "GET /a HTTP/1.1" 200
                    """),
            new Log("Apache", Format.APACHE, "", "[%{end:%Y-%m-%d %H:%M:%S}t.%{end:msec_frac}t] %U%q %{us}T", """
                    [2024-03-14 09:00:03.500] /a?b 3000000
                    [2024-03-14 09:00:02.500] /a?b 1000000
                    [2024-03-14 09:00:06.500] /a?b 2000000
                    """),
            new Log("Envoy", Format.ENVOY, "", "%DURATION% %REQ(:METHOD)% %START_TIME%\\n", """
                    3000 GET 2024-03-14T09:00:00.000Z
                    1000 GET 2024-03-14T09:00:01.000Z
                    2000 GET 2024-03-14T09:00:04.000Z
                    """),
            new Log("HAProxy", Format.HAPROXY, "", "%ci:%cp %tr %Ta/%Tw %hr %{+Q}r", """
                    lb haproxy[7]: ::1:5000 14/Mar/2024:09:00:00.000 3100/100 "GET /a HTTP/1.1"
                    lb haproxy[7]: ::1:5000 14/Mar/2024:09:00:01.000 1100/100 {a b} "GET /a HTTP/1.1"
                    lb haproxy[7]: ::1:5000 14/Mar/2024:09:00:04.000 2100/100 {a b} "GET /a HTTP/1.1"
                    """));

    static TraceOptions options(Format format, String pattern, String size, String where) {
        return new TraceOptions(
                format, pattern, null, size, where, null, null, null, null, null, null, null, false, false);
    }

    @Override
    public String toString() {
        return name + ": " + text.lines().findFirst().orElseThrow();
    }
}
