title: Wang et al., popularity by inverted pyramid distance
description: >-
  One day of video on demand, with a cache of 200 of 5,000 videos refilled every half hour.
  Three new videos enter at 10:00, at ranks 2, 20 and 200.
workload: vod
period: 30m
warmup: 2h
capacity: 200

runs:
  - title: MIPD against the other four
    description: The paper's own MIPD and EWMA are the ones with padding=oldest and aging=off.
    policy:
      - mipd:k=456,padding=oldest
      - mipd:k=456
      - lrfu:half-life=1000s
      - ewma:p=0.1,aging=off
      - lfu
      - lru
      - perfect

  - title: The effect of k
    policy: mipd:k=1|4|16|64|128|256|456|1024|4096,padding=oldest

  - title: Confidence at rank 200, as claimed and as it is
    workload: confidence:rank=200
