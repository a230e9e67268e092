import gc
from datetime import timedelta
from importlib.util import find_spec
from pathlib import Path

from depot import environment
from depot.home import find_home, stored_secret_key

# At the default of 700, the collector walks the whole heap many times during one run or one long page.
gc.set_threshold(50_000, 20, 20)

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates and static files inside the package; a checkout has them beside it.
ASSETS_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
DEPOT_HOME = find_home()

SECRET_KEY = environment.text("SECRET_KEY") or stored_secret_key(DEPOT_HOME)
DEBUG = environment.flag("DEPOT_DEBUG")
# Health checks call by the loopback names.
ALLOWED_HOSTS = [*environment.items("ALLOWED_HOSTS"), "localhost", "127.0.0.1", "[::1]"]
CSRF_TRUSTED_ORIGINS = environment.items("CSRF_TRUSTED_ORIGINS")

# Means that every request comes through a proxy that ends TLS and sets X-Forwarded-Proto.
DEPOT_HTTPS = environment.flag("DEPOT_HTTPS")
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if DEPOT_HTTPS else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = DEPOT_HTTPS
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
SECURE_HSTS_SECONDS = 180 * 86400 if DEPOT_HTTPS else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = DEPOT_HTTPS
# Over plain HTTP, browsers ignore this header and log an error.
SECURE_CROSS_ORIGIN_OPENER_POLICY = "same-origin" if DEPOT_HTTPS else None
CONTENT_SOURCES = {
    "default-src": "'self'",
    "script-src": "'self'",
    # Plotly and Swagger UI write their own styles.
    "style-src": "'self' 'unsafe-inline'",
    "img-src": "'self' data:",
    "object-src": "'none'",
    "base-uri": "'none'",
    "form-action": "'self'",
    "frame-ancestors": "'none'",
}

DATABASES = {"default": environment.database(DEPOT_HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
REDIS_URL = environment.redis_url()

EMAIL_HOST, EMAIL_PORT, EMAIL_HOST_USER, EMAIL_HOST_PASSWORD, EMAIL_USE_TLS, EMAIL_USE_SSL = (
    environment.mail()
)
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = environment.text("DEFAULT_FROM_EMAIL") or "depot-planner@localhost"

INSTALLED_APPS = [
    "depot",
    "depot.accounts",
    "depot.api",
    "depot.operation.deliveries",
    "depot.workshop",
    "reliability",
    "fleet",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "axes",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "depot.operation.middleware.content_security_policy",
    "depot.operation.bodies.whole_bodies",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "depot.accounts.middleware.AccessMiddleware",
    "depot.operation.write_queue.queued_writes",
    "depot.operation.refusals.RefusalPages",
    "axes.middleware.AxesMiddleware",
]

# Each file of a large upload is held open, and a process may usually open 1,024.
DATA_UPLOAD_MAX_NUMBER_FILES = 500
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
# The largest block diagram and the one before it, percent-encoded.
DATA_UPLOAD_MAX_MEMORY_SIZE = 16 << 20

ROOT_URLCONF = "depot.urls"
WSGI_APPLICATION = "depot.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "depot.navigation.page_frame",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "fleet.templatetags.ui",
                "reliability.templatetags.terms",
                "depot.workshop.templatetags.clearances",
            ],
        },
    }
]
FORM_RENDERER = "fleet.rendering.FormRenderer"

_plotly = find_spec("plotly")
assert _plotly and _plotly.origin
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static", ("plotly", Path(_plotly.origin).parent / "package_data")]
# Served from where they are installed, so that no collectstatic step is needed.
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 3600

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "login"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
# By the pair: a whole depot may share one address, and nobody should lock a colleague out from afar.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "depot.accounts.views.login.locked_out"
AXES_CLIENT_IP_CALLABLE = "depot.accounts.views.login.client_address"
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False
AXES_VERBOSE = False

API_REQUESTS_PER_MINUTE = environment.count("DEPOT_API_RATE_LIMIT", 6000)
REST_FRAMEWORK = {"DEFAULT_SCHEMA_CLASS": "depot.api.schema.operations.Describer"}
SPECTACULAR_SETTINGS = {
    "TITLE": "Depot Planner API",
    "VERSION": "1",
    "POSTPROCESSING_HOOKS": ["depot.api.schema.components.complete"],
    "SORT_OPERATIONS": False,
}

LANGUAGES = [("en", "English"), ("ru", "Русский")]
LANGUAGE_CODE = environment.choice("DEPOT_LANGUAGE", tuple(dict(LANGUAGES)), "en")
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
FORMAT_MODULE_PATH = ["depot.formats"]
TIME_ZONE = "UTC"
USE_TZ = True

LOG_LEVEL = environment.choice("DEPOT_LOG_LEVEL", ("debug", "info", "warning", "error"), "warning").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "ERROR" if LOG_LEVEL == "ERROR" else "WARNING"},
    "loggers": {
        "depot": {"level": LOG_LEVEL},
        # It warns whenever a request waits for a thread, which is ordinary.
        "waitress.queue": {"level": "ERROR"},
    },
}
