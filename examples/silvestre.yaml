title: Silvestre et al., replication over four hours
description: >-
  The paper's whole experiment: 4,002 devices and 100 requests a second for four hours.
  Add sweep=13 to the workload for the sweep of d, which takes several times as long.
workload: replication:duration=4h
policy: [caching, aren, hermes, rule]
