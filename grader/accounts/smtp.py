"""Handing one message to the mail server."""

import smtplib
import ssl
from contextlib import closing, suppress
from email.message import EmailMessage
from email.utils import formatdate, make_msgid, parseaddr
from urllib.parse import SplitResult, unquote, urlsplit

from grader.settings import Settings

SECONDS = 10.0  # The time-out for each step of the exchange with the server.

_PORTS = {"smtp": 587, "smtps": 465, "smtp+plain": 25}


class MailError(Exception):
    """The mail was not sent. If the error is `permanent`, trying again would not help."""

    def __init__(self, reason: str, *, permanent: bool = False) -> None:
        super().__init__(reason)
        self.permanent = permanent


def _server(settings: Settings) -> tuple[SplitResult, str, int]:
    if not settings.smtp_url:
        raise MailError("GRADER_SMTP_URL is not set for the mail worker.", permanent=True)
    with suppress(ValueError, KeyError):  # Their messages may quote the password.
        url = urlsplit(settings.smtp_url)
        if url.scheme == "smtp+plain" and url.username:
            raise MailError("GRADER_SMTP_URL would send its password unencrypted.", permanent=True)
        usual = _PORTS[url.scheme]
        if url.hostname and "@" not in f"{url.path}{url.query}{url.fragment}":
            return url, url.hostname, url.port or usual
    raise MailError("GRADER_SMTP_URL is not the URL of a mail server.", permanent=True)


def _message(settings: Settings, to: str, subject: str, text: str) -> EmailMessage:
    sender = parseaddr(settings.mail_from or "")[1]
    if "@" not in sender:
        raise MailError("GRADER_MAIL_FROM is not set to an email address.", permanent=True)
    message = EmailMessage()
    with suppress(ValueError, IndexError, AttributeError):  # The parser raises all three.
        message["To"] = to
    # In a header, brackets, colons and encoded words can turn one address into another.
    if [each.addr_spec for each in getattr(message["To"], "addresses", ())] != [to]:
        raise MailError("Mail cannot be addressed to this email.", permanent=True)
    message["From"] = settings.mail_from
    message["Subject"] = " ".join(subject.replace("=?", "= ?").split())
    message["Date"] = formatdate(usegmt=True)
    message["Message-ID"] = make_msgid(domain=sender.rpartition("@")[2])
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(text, cte="quoted-printable")
    return message


def _deliver(settings: Settings, message: EmailMessage) -> None:
    url, host, port = _server(settings)
    name = urlsplit(settings.address()).hostname  # Or smtplib asks DNS, with no time-out.
    server: smtplib.SMTP
    if url.scheme == "smtps":
        verified = ssl.create_default_context()
        server = smtplib.SMTP_SSL(host, port, name, timeout=SECONDS, context=verified)
    else:
        server = smtplib.SMTP(host, port, name, timeout=SECONDS)
    with closing(server):
        if url.scheme == "smtp":
            server.starttls(context=ssl.create_default_context())
        if url.username:
            server.login(unquote(url.username), unquote(url.password or ""))
        server.send_message(message)
        with suppress(OSError):  # The message has been accepted.
            server.quit()


def _refusal(code: int, reply: bytes | str, *, about_message: bool) -> MailError:
    text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    reason = f"The mail server answered {code}: {' '.join(text.split())}"
    return MailError(reason, permanent=about_message and code >= 500)


def send(settings: Settings, to: str, subject: str, text: str) -> None:
    message = _message(settings, to, subject, text)
    try:
        _deliver(settings, message)
    except smtplib.SMTPRecipientsRefused as error:
        raise _refusal(*next(iter(error.recipients.values())), about_message=True) from error
    except smtplib.SMTPResponseException as error:
        about_message = isinstance(error, smtplib.SMTPDataError)
        raise _refusal(error.smtp_code, error.smtp_error, about_message=about_message) from error
    except smtplib.SMTPNotSupportedError as error:
        raise MailError(f"The mail server lacks a feature: {error}", permanent=True) from error
    except (OSError, UnicodeError) as error:
        raise MailError(f"The mail server could not be used: {error}") from error
