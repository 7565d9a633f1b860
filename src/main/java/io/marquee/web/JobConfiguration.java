package io.marquee.web;

import io.marquee.job.Archive;
import io.marquee.job.Job;
import io.marquee.job.Jobs;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Clock;
import java.util.Optional;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration(proxyBeanMethods = false)
class JobConfiguration {
  @Bean
  Jobs jobs(JobSettings settings, Optional<StorageKeeper> keeper, Clock wallClock) {
    Archive archive =
        keeper
            .<Archive>map(
                each -> new PlanArchive(each.storage().plans(), settings.expiry(), wallClock))
            .orElse(Archive.NONE);
    return new Jobs(
        new Jobs.Limits(settings.threads(), settings.queue(), settings.kept(), settings.expiry()),
        archive);
  }

  @Bean
  MeterBinder jobMetrics(Jobs jobs) {
    return registry -> {
      for (Job.State state : Job.State.values()) {
        Gauge.builder(
                "marquee.jobs",
                () -> jobs.list().stream().filter(job -> job.status().state() == state).count())
            .description("Jobs that have not expired")
            .tag("state", state.label())
            .register(registry);
      }
    };
  }
}
