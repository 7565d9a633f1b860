apiVersion: v2
name: marquee
description: Tells each CDN edge which videos to hold next
type: application
version: 0.1.0
appVersion: 0.1.0
