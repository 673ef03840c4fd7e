"""The files that the Materials tab offers to import. The dialog itself is `app.ui.forms.mapping_dialog`."""

from app.ui.text import tr


def table_filters() -> str:
    return tr("Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods);;All files (*)")
