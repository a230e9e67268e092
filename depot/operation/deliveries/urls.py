from django.urls import path

from depot.operation.deliveries.views import subscriptions, webhooks

urlpatterns = [
    path("webhooks/", webhooks.webhooks, name="webhooks"),
    path("webhooks/<int:pk>/", webhooks.webhook, name="webhook"),
    path("webhooks/<int:pk>/resend/<int:delivery>/", webhooks.resend, name="resend-delivery"),
    path("account/subscriptions/", subscriptions.subscriptions, name="subscriptions"),
    path("calendar.ics", subscriptions.calendar_feed, name="calendar-feed"),
]
