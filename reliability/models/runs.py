"""Results are derived: they can always be deleted and computed again from the records."""

from collections.abc import Collection
from typing import Any

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from fleet.models import Depot


class Run(models.Model):
    """One recompute. Pages read only the newest published one, so none mixes two.

    A quick run redoes a few vehicles. It stores only what it redid, and takes the rest from its `base`.
    """

    class Status(models.TextChoices):
        RUNNING = "running", pgettext_lazy("a run", "Running")
        PUBLISHED = "published", _("Published")
        FAILED = "failed", pgettext_lazy("a run", "Failed")

    depot = models.ForeignKey(Depot, models.CASCADE, related_name="runs")
    status = models.CharField(max_length=10, choices=Status, default=Status.RUNNING)
    format = models.PositiveSmallIntegerField()
    revision = models.BigIntegerField()
    base = models.ForeignKey("self", models.CASCADE, null=True, related_name="+")
    # Its fits have not seen all the records of its revision, so another run follows.
    provisional = models.BooleanField(default=False, db_default=False)
    as_of = models.DateField()
    started_at = models.DateTimeField(default=timezone.now)
    progress_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)
    # Each is {"code": ..., values}; it is put into words, in the reader's language, when shown.
    warnings = models.JSONField(default=list)
    summary = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.depot}, revision {self.revision}"

    @property
    def is_behind(self) -> bool:
        return self.revision != self.depot.revision or self.as_of != self.depot.today

    @property
    def is_final(self) -> bool:
        return not (self.is_behind or self.provisional)

    @property
    def results(self) -> "models.QuerySet[Result]":
        if self.base_id is None:
            return self.own_results.all()
        redone = self.own_results.filter(section=OuterRef("section"), subject_id=OuterRef("subject_id"))
        return Result.objects.filter(Q(run=self) | ~Exists(redone), run__in=[self.pk, self.base_id])

    def result(self, section: str, subject_id: int = 0) -> Any:
        """One stored result, or None."""
        return (
            self.results.filter(section=section, subject_id=subject_id).values_list("data", flat=True).first()
        )

    def section(self, section: str, only: Collection[int] | None = None) -> dict[int, Any]:
        """A section's results by subject, in the order in which they were stored."""
        results = Result.objects.filter(run__in={self.pk, self.base_id or self.pk}, section=section)
        results = results if only is None else results.filter(subject_id__in=only)
        # A quick run's come later, and so take the place of its base's.
        return dict(results.order_by("pk").values_list("subject_id", "data"))


class Result(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="own_results", db_index=False)
    section = models.CharField(max_length=30)
    # The key of the vehicle or equipment type that it is about; 0 for the whole depot.
    subject_id = models.BigIntegerField(default=0)
    data = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(name="result_once", fields=["run", "section", "subject_id"])]

    def __str__(self) -> str:
        return f"{self.section} {self.subject_id}"
