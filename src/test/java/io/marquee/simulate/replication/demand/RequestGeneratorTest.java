package io.marquee.simulate.replication.demand;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.marquee.input.Spec;
import io.marquee.simulate.replication.demand.RequestSchedule.NewVideo;
import io.marquee.simulate.replication.network.NetworkSetup;
import io.marquee.simulate.workload.ViewCurve;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RequestGeneratorTest {
  private static final RequestSchedule PAPER = generate("replication", 1);

  @Test
  void theDefaultsMakeAHundredRequestsASecondOfWhichFiveAreUploads() {
    assertThat(PAPER.viewCount()).isEqualTo(95 * 1800);
    assertThat(PAPER.uploads().size()).isCloseTo(5 * 1800, withinPercentage(4));
    assertThat(PAPER.viewTimes()).isSorted();
    assertThat(Arrays.stream(PAPER.viewers()).distinct()).hasSize(4_000);
  }

  @Test
  void sizesAreParetoWithShapeThree() {
    LongSummaryStatistics sizes =
        PAPER.uploads().stream().mapToLong(NewVideo::size).summaryStatistics();
    long aboveTwice = PAPER.uploads().stream().filter(each -> each.size() > 26e6).count();

    assertThat(sizes.getMin()).isBetween(13_000_000L, 13_010_000L);
    assertThat(sizes.getMax()).isLessThanOrEqualTo(1_600_000_000L);
    assertThat(sizes.getAverage()).isCloseTo(19.5e6, withinPercentage(2));
    assertThat((double) aboveTwice / sizes.getCount()).isCloseTo(1 / 8.0, within(0.012));
  }

  @Test
  void noVideoIsViewedBeforeItIsPublished() {
    assertThat(IntStream.range(0, PAPER.viewCount())).allMatch(view -> age(PAPER, view) >= 0);
  }

  @Test
  void viewsFollowZipfOnceTheCurvesHaveRunTheirCourse() {
    RequestSchedule requests =
        generate("replication:day=1ms,clusters=1,duration=2h,creations=0.002", 1);
    int[] views = new int[requests.uploads().size()];
    Arrays.stream(requests.viewedVideos()).forEach(video -> views[video]++);
    Arrays.sort(views);

    double ratio = (double) views[views.length - 1] / views[views.length - 100];
    assertThat(ratio).isCloseTo(Math.pow(100, 0.8), withinPercentage(10));
  }

  @Test
  void popularityFadesAndWithARiseBuildsUpFirst() {
    RequestSchedule rising = generate("replication:rise=2m", 1);

    assertThat(viewsAged(PAPER, 0)).isGreaterThan(3 * viewsAged(PAPER, 600));
    assertThat(viewsAged(rising, 120))
        .isGreaterThan(3 * viewsAged(rising, 0))
        .isGreaterThan(3 * viewsAged(rising, 900));
  }

  @Test
  void aDailyCurveIsEvenWithinEachDay() {
    // With alpha = 1 the share by day t is t / (1 + t): a half on the first day, a sixth next.
    GrowthCurve growth = new GrowthCurve(new ViewCurve(1, 1, 1), true);

    assertThat(growth.shareBy(0.5)).isCloseTo(0.25, within(1e-12));
    assertThat(growth.shareBy(1.5)).isCloseTo(7 / 12.0, within(1e-12));
    assertThat(growth.ageAt(7 / 12.0)).isCloseTo(1.5, within(1e-12));
    assertThat(new GrowthCurve(growth.curve(), false).shareBy(0.5))
        .isCloseTo(1 / 3.0, within(1e-12));
  }

  @Test
  void theSeedDecidesTheWorkload() {
    assertThat(generate("replication", 1).viewTimes()).isEqualTo(PAPER.viewTimes());
    assertThat(generate("replication", 2).viewTimes()[0]).isNotEqualTo(PAPER.viewTimes()[0]);
  }

  private static RequestSchedule generate(String workload, long seed) {
    Spec spec = new Spec(workload);
    return RequestGenerator.generate(DemandSetup.read(spec), NetworkSetup.read(spec), seed);
  }

  private static double age(RequestSchedule requests, int view) {
    NewVideo upload = requests.uploads().get(requests.viewedVideos()[view]);
    return requests.viewTimes()[view] - upload.publishedAt();
  }

  private static long viewsAged(RequestSchedule requests, double from) {
    return IntStream.range(0, requests.viewCount())
        .filter(view -> age(requests, view) >= from && age(requests, view) < from + 20)
        .count();
  }
}
