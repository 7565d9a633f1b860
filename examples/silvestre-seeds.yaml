title: Silvestre et al., five seeds
description: >-
  The default half hour on five seeds that played no part in tuning, with the sweep of d.
  The last two policies swap schedulers, to show what is owed to scheduling alone.
workload: replication:sweep=13
policy: [caching, aren, hermes, rule, "caching:scheduler=deadline", "hermes:scheduler=random"]

runs:
  - {title: Seed 1, seed: 1}
  - {title: Seed 2, seed: 2}
  - {title: Seed 3, seed: 3}
  - {title: Seed 4, seed: 4}
  - {title: Seed 5, seed: 5}
