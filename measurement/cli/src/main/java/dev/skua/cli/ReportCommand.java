package dev.skua.cli;

import dev.skua.cli.output.Format;
import dev.skua.cli.store.Folders;
import dev.skua.cli.store.Merged;
import dev.skua.cli.store.Store;
import dev.skua.experiment.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** {@code skua report}: merges saved folders, such as the shards of a sweep. */
final class ReportCommand extends Command {
    ReportCommand() {
        super("report");
        addParameters("FOLDER", "1..*", "Folders that runs were saved in.");
        addFormat();
        addKey(DETAILS);
        addOption(
                "out",
                "FOLDER",
                "Where to write the report and the merged results. Default: the folder itself if there is one, else a new one in "
                        + Store.DEFAULT_PARENT + ".");
    }

    @Override
    void run() throws IOException {
        Format format = format();
        Merged merged = Merged.of(parameters().stream().map(Folders::named).toList());
        Path target = option("out").map(Folders::create).orElse(null);
        if (target == null) {
            target = parameters().size() == 1 ? Folders.named(parameters().get(0)) : Folders.fresh("report");
        } else if (Files.exists(target.resolve(Store.EXPERIMENT))
                && !(parameters().size() == 1
                        && Files.isSameFile(target, Folders.named(parameters().get(0))))) {
            throw new BadInputException(
                    target + " holds a run of its own, whose files would be replaced; name another folder");
        }
        format.write(merged.cells(), merged.shown(), isSet(DETAILS), out());
        merged.warnings().forEach(warning -> err().println("skua: " + warning));
        err().println("Open " + merged.writeTo(target));
    }
}
