from django.db import models
from django.utils import timezone

from depot.accounts.models import Token


class Receipt(models.Model):
    """The answer that was given to a request with an `Idempotency-Key`."""

    token = models.ForeignKey(Token, models.CASCADE, related_name="receipts", db_index=False)
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    at = models.DateTimeField(default=timezone.now, db_index=True)
    status = models.PositiveSmallIntegerField()
    location = models.TextField(blank=True)
    body = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="receipt_once", fields=["token", "key"])]

    def __str__(self) -> str:
        return self.key
