from django.db import models
from django.utils import timezone


class Submission(models.Model):
    """A form that has been saved, remembered so that sending it again saves nothing."""

    digest = models.CharField(max_length=64, primary_key=True)
    address = models.TextField()
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.digest
