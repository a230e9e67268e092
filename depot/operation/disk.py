"""Whether there is room to write."""

import errno
import os
import tempfile

from django.conf import settings
from django.db import OperationalError

PROBE_BYTES = 64 << 10
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
POSTGRESQL_DISK_FULL = "53100"


def has_room() -> bool:
    """By writing, since the free space that a disk reports leaves out quotas."""
    try:
        with tempfile.TemporaryFile(dir=settings.DEPOT_HOME) as file:
            file.write(os.urandom(PROBE_BYTES))
    except OSError:
        return False
    return True


def is_for_lack_of_room(error: Exception) -> bool:
    if isinstance(error, OperationalError):
        return getattr(error.__cause__, "sqlstate", "") == POSTGRESQL_DISK_FULL or not has_room()
    return isinstance(error, OSError) and error.errno in _NO_ROOM
