# Every daemon of the centre, a standby too.
- targets: ["127.0.0.1:8080"]
