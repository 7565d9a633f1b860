# The paper's YouTube counts are not available. To use daily counts of your own, add --trace FILE.
title: Ben Hassine et al., caching by experts' predictions
description: Caches are refilled each night, and scored after a week of warm-up.
workload: catch-up:users=200000,rate=10,days=107
period: 1d
warmup: 7d
capacity: [20%, 40%]
policy: [des, basic, best]

runs:
  - title: Sweep of alpha and window
    videos: random
    capacity: 20%
    policy: ["des:alpha=0.5|0.7|0.9|0.99,window=3|5|7", basic]
  - {title: 100 random videos, videos: random}
  - {title: 60 even videos, videos: even}
  - {title: 50 sharp videos, videos: sharp}
