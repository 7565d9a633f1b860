title: Silvestre et al., other growth curves
description: >-
  The paper's YouTube curves are not available. These runs show how much the results owe to what
  stands in for them.
policy: [caching, aren, hermes, rule]

runs:
  - {title: Sharper releases, workload: "replication:sampling=continuous"}
  - {title: Slower days, workload: "replication:day=10m"}
  - {title: A rise over ten seconds, workload: "replication:rise=10s"}
  - {title: A rise over a day, workload: "replication:rise=144s"}
