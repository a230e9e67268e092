from django.db import models


class UploadPart(models.Model):
    """A piece of an uploaded file, or a note on its import, where every host can read it."""

    token = models.CharField(max_length=36)
    name = models.CharField(max_length=20)
    piece = models.PositiveIntegerField(default=0)
    content = models.BinaryField()
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="upload_part_once", fields=["name", "token", "piece"])]

    def __str__(self) -> str:
        return f"{self.token}/{self.name}"
