# compose.yaml mounts this file as targets.yml.
- targets: ["sectord:8080"]
