"""Files that come with a request, and files that go back.

A form that previews a file carries it on to the next step, so the server keeps nothing between.
"""

import base64
import zlib

from flask import Response, request

from grader.enrolment import class_list_file
from grader.errors import InvalidError
from grader.reports.spreadsheets import File


def sent(body: bytes) -> bytes:
    """The API's file: the body itself, or the one file of a form."""
    upload = next(iter(request.files.values()), None)
    return upload.stream.read() if upload else body


def carried(data: bytes) -> str:
    """A file as the value of the hidden field `carried`."""
    return base64.b64encode(zlib.compress(data)).decode()


def posted(missing: str) -> bytes:
    """A page's file: chosen, pasted or carried."""
    if upload := request.files.get("file"):
        return upload.stream.read()
    if (pasted := request.form.get("pasted", "")).strip():
        return pasted.encode("utf-8-sig")
    if not request.form.get("carried"):
        raise InvalidError(missing)
    unpacker, damaged = zlib.decompressobj(), InvalidError("Choose the file again.")
    try:
        data = unpacker.decompress(
            base64.b64decode(request.form["carried"]), class_list_file.MAX_BYTES + 1
        )
    except (ValueError, zlib.error) as error:
        raise damaged from error
    if not unpacker.eof:
        raise damaged
    return data


def filled(*names: str) -> dict[str, str]:
    """Those fields of the form or the query that are not blank."""
    return {name: request.values[name] for name in names if request.values.get(name)}


def attachment(file: File) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{file.name}"'}
    return Response(file.data, content_type=file.media, headers=headers)
