from django.urls import path

from fleet.importing.web import views

urlpatterns = [
    path("import/", views.start_import, name="import"),
    path("import/templates/<slug:name>/", views.template, name="import-template"),
    path("import/<uuid:token>/", views.import_status, name="import-status"),
    path("import/<uuid:token>/columns/", views.map_columns, name="import-columns"),
    path("import/<uuid:token>/words/", views.map_words, name="import-words"),
    path("import/<uuid:token>/progress/", views.import_progress, name="import-progress"),
    path("import/<uuid:token>/refused/", views.refused_rows, name="import-refused"),
    path("changes/<int:pk>/undo/", views.undo_change, name="undo-change"),
]
