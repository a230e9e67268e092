"""The product's settings, in a scratch home. DEPOT_TEST_DATABASE_URL runs the suite on PostgreSQL."""

import atexit
import os
import shutil
import tempfile

_home = tempfile.mkdtemp(prefix="depot-test-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
os.environ.update(DEPOT_HOME=_home, DATABASE_URL=os.environ.get("DEPOT_TEST_DATABASE_URL", ""), REDIS_URL="")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from depot.settings import *  # noqa: E402, F403
from depot.settings import DATABASES  # noqa: E402

_on_postgresql = "postgresql" in DATABASES["default"]["ENGINE"]
# A file, not memory: threads need WAL mode as they do in use.
DATABASES["default"]["TEST"] = {
    "NAME": f"depot_test_{os.getpid()}" if _on_postgresql else f"{_home}/test.sqlite3"
}
DATABASES["default"]["CONN_MAX_AGE"] = 0
# Or every test client would list all the static files.
WHITENOISE_AUTOREFRESH = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
