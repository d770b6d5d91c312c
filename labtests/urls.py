from django.urls import path

from .views import actions, editor, home, manual, photos, samples, series, weighings

urlpatterns = [
    path("", home.home, name="home"),
    path("manual/", manual.manual, name="manual"),
    path("manual/<slug:page>/", manual.manual, name="manual-page"),
    path("methods/<slug:name>/", home.reference, name="method"),
    path("sites/<int:site_id>/", samples.site, name="site"),
    path("sites/<int:site_id>/series/", series.series_list, name="site-series"),
    path("boreholes/<int:pk>/", samples.borehole, name="borehole"),
    path("samples/", samples.samples, name="samples"),
    path("samples/<int:pk>/", samples.sample, name="sample"),
    path("samples/<int:pk>/series/", actions.start, name="series-start"),
    path("series/", series.series_list, name="series-list"),
    path("series/<int:pk>/", series.series_page, name="series"),
    path("series/<int:pk>/state/", series.series_state, name="series-state"),
    path("series/<int:pk>/edit/", editor.editor, name="series-edit"),
    path("series/<int:pk>/submit/", actions.submit, name="series-submit"),
    path("series/<int:pk>/approve/", actions.approve, name="series-approve"),
    path("series/<int:pk>/return/", actions.send_back, name="series-return"),
    path("series/<int:pk>/cancel/", actions.cancel, name="series-cancel"),
    path("ui/series/<int:pk>/journal/", editor.journal, name="ui-journal"),
    path("ui/series/<int:pk>/state/", editor.state, name="ui-series-state"),
    path("ui/series/<int:pk>/preview/", editor.preview, name="ui-preview"),
    path("boreholes/<int:pk>/tests/<slug:name>/new/", samples.new_field_test, name="field-test-new"),
    path("photos/<int:pk>/", photos.picture, name="photo"),
    path("ui/series/<int:pk>/photos/", photos.add, name="ui-photos"),
    path("ui/photos/<int:pk>/", photos.remove, name="ui-photo"),
    path("sites/<int:site_id>/weighings/<slug:table>/", weighings.page, name="weighings"),
    path("ui/sites/<int:site_id>/weighings/<slug:table>/", weighings.api, name="ui-weighings"),
]
