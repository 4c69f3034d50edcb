"""A problem file's version as a download, for pages and the API alike."""

from flask import Response
from werkzeug.utils import secure_filename

from grader.store.tables.problem_files import FileVersion

MEDIA = "text/plain"


def of(version: FileVersion) -> Response:
    stem = secure_filename(version.title).lower().replace("_", "-")[:60] or "problem"
    kind = "json" if version.text.lstrip().startswith("{") else "toml"
    headers = {"Content-Disposition": f'attachment; filename="{stem}-v{version.number}.{kind}"'}
    return Response(version.text, mimetype=MEDIA, headers=headers)
