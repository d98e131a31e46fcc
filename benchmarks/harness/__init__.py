"""What the subjects share: test data, servers, clients, timers and the printed report.

Start at `workload`, the data, and `server`, the service that holds it. A subject times its work
with `timing` and yields `figures`, which `report` prints.
"""
