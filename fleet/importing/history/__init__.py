"""One sheet of work orders, in which services, faults and failures are mixed.

Its rows are read like any log's (`kind`). Each row's own word says what it was (`meanings`, `proposals`),
which sends it to the services or the incidents (`routing`), where services get their package (`packages`)
and faults are credited to them (`findings`).
"""
