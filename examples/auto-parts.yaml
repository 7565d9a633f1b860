# What each part of auto earns. Give a trace with several nodes, as in:
#   java -jar target/marquee.jar simulate examples/auto-parts.yaml --trace events.csv.gz
title: auto, with each part switched off
warmup: 24h
capacity: [20, 200]
policy: [auto, "auto:learning=off", "auto:pooling=off", "auto:taste=off", "auto:rhythm=off"]
