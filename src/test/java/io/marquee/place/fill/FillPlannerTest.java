package io.marquee.place.fill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.marquee.input.Amount;
import io.marquee.place.fill.FillPlanner.Candidate;
import io.marquee.place.fill.FillPlanner.Rules;
import io.marquee.testing.Slow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FillPlannerTest {
  @Test
  void aSwapIsMadeOnlyWhenItSavesMoreThanItsFill() {
    Rules oneVideo = new Rules(new Amount(1, false), Amount.UNLIMITED, false, 1);
    assertThat(plan(oneVideo, wanted(6, 1), held(5, 1))).containsExactly(1);
    assertThat(plan(oneVideo, wanted(6.01, 1), held(5, 1))).containsExactly(0);
  }

  @Test
  void severalSmallVideosTogetherReplaceALargeOne() {
    Rules rules = new Rules(new Amount(100, true), Amount.UNLIMITED, true, 1);
    assertThat(plan(rules, held(5, 100), wanted(9, 50))).containsExactly(0);
    assertThat(plan(rules, held(5, 100), wanted(9, 50), wanted(9, 50))).containsExactly(1, 2);
  }

  @Test
  void anIdleVideoStaysUntilItsRoomIsNeeded() {
    Rules twoVideos = new Rules(new Amount(2, false), Amount.UNLIMITED, false, 1);
    assertThat(plan(twoVideos, held(0, 1), held(0, 1), wanted(3, 1))).containsExactly(0, 2);
  }

  @Test
  void tinyPlansAreOptimal() {
    Random random = new Random(1);
    for (int trial = 0; trial < 1000; trial++) {
      Case tiny = Case.random(random, random.nextInt(1, 9));
      double best =
          IntStream.range(0, 1 << tiny.videos().size())
              .mapToObj(set -> BitSet.valueOf(new long[] {set}))
              .filter(tiny::allows)
              .mapToDouble(tiny::saving)
              .max()
              .orElseThrow();
      assertThat(tiny.saving(tiny.plan())).isCloseTo(best, within(1e-9 * (1 + Math.abs(best))));
    }
  }

  @Test
  @Slow
  void everyPlanKeepsToItsRulesAndEveryAdditionPays() {
    Random random = new Random(2);
    for (int trial = 0; trial < 300; trial++) {
      Case given = Case.random(random, random.nextInt(1, 200));
      BitSet chosen = given.plan();
      assertThat(given.allows(chosen)).isTrue();
      for (int added : chosen.stream().filter(i -> !given.videos().get(i).held()).toArray()) {
        for (int other = 0; other < given.videos().size(); other++) {
          BitSet undone = (BitSet) chosen.clone();
          undone.clear(added);
          undone.set(other, chosen.get(other) ? other != added : given.videos().get(other).held());
          if ((other == added || !chosen.get(other)) && given.allows(undone)) {
            assertThat(given.saving(undone)).isLessThan(given.saving(chosen));
          }
        }
      }
    }
  }

  @Test
  @Slow
  void planningTwiceMovesNothing() {
    Random random = new Random(3);
    for (int trial = 0; trial < 300; trial++) {
      Case given = Case.random(random, random.nextInt(1, 400));
      Rules rules = given.rules().withoutBudget();
      BitSet first = FillPlanner.plan(given.videos(), rules);
      List<Candidate> after =
          IntStream.range(0, given.videos().size())
              .mapToObj(i -> given.videos().get(i).withHeld(first.get(i)))
              .toList();
      assertThat(FillPlanner.plan(after, rules)).isEqualTo(first);
    }
  }

  private static Candidate wanted(double requests, long size) {
    return new Candidate(requests, size, false, false);
  }

  private static Candidate held(double requests, long size) {
    return new Candidate(requests, size, true, false);
  }

  private static int[] plan(Rules rules, Candidate... videos) {
    return FillPlanner.plan(List.of(videos), rules).stream().toArray();
  }

  /** A cache that may be empty or overfull, under any mix of units. */
  private record Case(List<Candidate> videos, Rules rules) {
    static Case random(Random random, int count) {
      double heldShare = random.nextDouble();
      List<Candidate> videos = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        double requests = random.nextInt(5) == 0 ? 0 : Math.exp(1 + random.nextGaussian());
        long size = (long) (3e9 * Math.exp(random.nextGaussian()));
        videos.add(
            new Candidate(
                requests, size, random.nextDouble() < heldShare, random.nextInt(20) == 0));
      }
      Amount budget = random.nextBoolean() ? Amount.UNLIMITED : roomFor(videos, random, 0.2);
      Rules rules =
          new Rules(roomFor(videos, random, 0.8), budget, random.nextBoolean(), random.nextInt(3));
      return new Case(videos, rules);
    }

    /** Enough for the pinned videos, and up to {@code share} of all. */
    private static Amount roomFor(List<Candidate> videos, Random random, double share) {
      Amount unit = new Amount(0, random.nextBoolean());
      double part = share * random.nextDouble();
      double room =
          videos.stream().mapToDouble(v -> unit.weightOf(v.size()) * (v.pinned() ? 1 : part)).sum();
      return new Amount(Math.round(room), unit.inBytes());
    }

    BitSet plan() {
      return FillPlanner.plan(videos, rules);
    }

    boolean allows(BitSet holding) {
      long used = 0;
      long filled = 0;
      for (int i = 0; i < videos.size(); i++) {
        Candidate video = videos.get(i);
        if (holding.get(i)) {
          used += rules.capacity().weightOf(video.size());
          filled += video.held() ? 0 : rules.budget().weightOf(video.size());
        } else if (video.pinned()) {
          return false;
        }
      }
      return used <= rules.capacity().value() && filled <= rules.budget().value();
    }

    double saving(BitSet holding) {
      return holding.stream()
          .mapToObj(videos::get)
          .mapToDouble(
              v ->
                  (v.requests() - (v.held() ? 0 : rules.fillCost()))
                      * (rules.savesBytes() ? v.size() : 1))
          .sum();
    }
  }
}
