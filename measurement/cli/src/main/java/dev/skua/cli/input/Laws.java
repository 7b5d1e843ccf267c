package dev.skua.cli.input;

import dev.skua.experiment.BadInputException;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.ServiceLaw;
import java.util.List;
import java.util.stream.Stream;

/** Parses the laws of job sizes and of the gaps between arrivals, such as {@code erlang:4}. */
final class Laws {
    private static final List<String> FORMS =
            List.of("exp", "const", "erlang:K", "hyperexp:SCV", "lognormal:SCV", "pareto:SHAPE", "bimodal:P:FACTOR");

    private static final String BURSTY = "mmpp:P:FACTOR:LENGTH";

    private Laws() {}

    static GapLaw gaps(String key, String text) {
        if (!form(key, text, Stream.concat(FORMS.stream(), Stream.of(BURSTY)).toList())
                .equals(BURSTY)) {
            return new GapLaw.Independent(service(key, text));
        }
        List<Double> values = Values.numbers(BURSTY, text.split(":", -1), 1);
        return new GapLaw.Bursty(values.get(0), values.get(1), values.get(2));
    }

    static ServiceLaw service(String key, String text) {
        String form = form(key, text, FORMS);
        String[] words = text.split(":", -1);
        List<Double> values = Values.numbers(form, words, 1);
        return switch (Suggestions.normal(words[0])) {
            case "exp" -> new ServiceLaw.Exponential();
            case "const" -> new ServiceLaw.Constant();
            case "erlang" -> new ServiceLaw.Erlang(Values.integer(form, words[1]));
            case "hyperexp" -> new ServiceLaw.Hyperexponential(values.get(0));
            case "lognormal" -> new ServiceLaw.Lognormal(values.get(0));
            case "pareto" -> new ServiceLaw.Pareto(values.get(0));
            default -> new ServiceLaw.Bimodal(values.get(0), values.get(1));
        };
    }

    /** Finds the form that the text is written in: {@code erlang:K} for {@code erlang:4}. Throws if none fits. */
    private static String form(String key, String text, List<String> forms) {
        String[] words = text.split(":", -1);
        String form = forms.stream()
                .filter(each -> (each + ":").startsWith(Suggestions.normal(words[0]) + ":"))
                .findFirst()
                .orElseThrow(() -> new BadInputException(Suggestions.unknown(key, text, forms)));
        if (form.split(":", -1).length != words.length) {
            throw new BadInputException(key + " must be written " + form + ", not '" + text + "'");
        }
        return form;
    }
}
