title: Avramova et al., caching for catch-up TV
description: >-
  500 new videos a day for 1,000 users, scored over 50 days after 250 days of warm-up.
  The perfect cache is refilled daily from the true rates, so it can hold a video before its
  first request.
workload: catch-up:days=300
mode: on-demand
period: 1d
warmup: 250d
stream: 90m
capacity: [625, 1250, 2500, 10000, 40000]
policy: exp-window:b=0.5

runs:
  - title: 8 clusters, sweep of B
    policy: ["exp-window:b=0.1|0.5|2.5|20", lru, lfu]
  - {title: "8 clusters, perfect", mode: preplace, policy: perfect}

  - {title: 1 cluster, workload: "catch-up:days=300,clusters=1"}
  - {title: "1 cluster, perfect", workload: "catch-up:days=300,clusters=1", mode: preplace, policy: perfect}
  - {title: 2 clusters, workload: "catch-up:days=300,clusters=2"}
  - {title: "2 clusters, perfect", workload: "catch-up:days=300,clusters=2", mode: preplace, policy: perfect}
  - {title: 10 clusters, workload: "catch-up:days=300,clusters=10"}
  - {title: "10 clusters, perfect", workload: "catch-up:days=300,clusters=10", mode: preplace, policy: perfect}

  - {title: 250 videos a day, workload: "catch-up:days=300,rate=250"}
  - {title: 1000 videos a day, workload: "catch-up:days=300,rate=1000"}

  - {title: 4000 users, workload: "catch-up:days=300,users=4000"}
  - {title: "4000 users, perfect", workload: "catch-up:days=300,users=4000", mode: preplace, policy: perfect}
