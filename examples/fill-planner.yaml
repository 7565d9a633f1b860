title: The fill planner against refilling the top, and against LRU
description: >-
  Upstream traffic, misses plus fills, with a cache of 200 videos at each node. Name a trace
  with --trace.
period: 30m
warmup: 24h
capacity: 200

runs:
  - {title: Pre-placed, mode: preplace, policy: [fill, "lrfu:half-life=1h"]}
  - {title: On demand, mode: on-demand, policy: lru}
