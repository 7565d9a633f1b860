package io.marquee.cli;

import io.marquee.job.MemoryBudget;
import io.marquee.job.Outcome;
import io.marquee.job.ProgressLine;
import io.marquee.job.Work;
import io.marquee.place.Plans;
import io.marquee.place.fill.FillResult;
import io.marquee.place.request.Live;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "plan", description = "Plans what caches should hold.")
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class PlanCommand implements Callable<Integer> {
  private static final double HEAP_SHARE = 0.8;

  @Parameters(paramLabel = "REQUEST.json", description = "The request, or - for standard input.")
  private Path file;

  @Option(
      names = "--url",
      paramLabel = "URL",
      description = "Plan on this running service, with its live forecast and catalogue.")
  private @Nullable String url;

  @Option(
      names = "--urls",
      paramLabel = "FILE",
      description = "Also write the URLs that a fill plan for one node adds, one a line.")
  private @Nullable Path urlList;

  @Mixin private TokenOption token;
  @Mixin private WorkOutput output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    byte[] request = InputFile.read(file, Plans.MAX_REQUEST_BYTES, Plans.TOO_LARGE);
    OutputFile.requireWritable("the URLs", urlList);
    if (url == null) {
      planHere(request);
    } else {
      planOnService(new RemotePlan(url, token.authorization()), request);
    }
    return 0;
  }

  private void planHere(byte[] request) throws IOException {
    Work work = Plans.prepare(request, Live.NONE, MemoryBudget.shareOfHeap(HEAP_SHARE));
    output.run(
        progress -> {
          Outcome outcome = work.run(progress);
          if (urlList != null) {
            OutputFile.write(urlList, FillResult.of(outcome).urls("add", null));
          }
          return outcome;
        });
  }

  private void planOnService(RemotePlan plan, byte[] request)
      throws IOException, InterruptedException {
    output.requireWritableReport();
    String result;
    try (ProgressLine progress = ProgressLine.onStandardError()) {
      result = plan.run(request, progress);
    }
    if (urlList != null) {
      OutputFile.write(urlList, plan.urls());
    }
    output.show(plan, result);
  }
}
