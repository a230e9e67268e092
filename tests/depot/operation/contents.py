"""What an installation shows of a depot, as plain JSON. As a script, it prints that of the depot `main`."""

import json


def records_of(depot):
    from fleet.records import KINDS, read_rows

    return _plain(
        {name: sorted(read_rows(depot, kind), key=lambda row: row["pk"]) for name, kind in KINDS.items()}
    )


def reports_of(run):
    from depot.reports import all_reports

    return _plain({name: list(report.rows(run)) for name, report in all_reports().items()})


def contents(code="main"):
    from depot.operation.recompute import current_run, recompute
    from fleet.models import Depot

    depot = Depot.objects.get(code=code)
    return {
        "records": records_of(depot),
        "stored reports": reports_of(current_run(depot)),
        "recomputed reports": reports_of(recompute(depot)),
    }


def _plain(value):
    return json.loads(json.dumps(value, default=str))


if __name__ == "__main__":
    import django

    django.setup()
    print(json.dumps(contents()))
