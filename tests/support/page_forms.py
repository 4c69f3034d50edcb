"""Reading a page's forms, to send them as a browser without scripts would."""

from dataclasses import dataclass, field
from html.parser import HTMLParser


@dataclass
class Form:
    browser: object
    action: str
    values: dict = field(default_factory=dict)
    text: str = ""

    def send(self, **typed):
        return self.browser.post(self.action, data=self.values | typed)


class _Reader(HTMLParser):
    def __init__(self, browser, path):
        super().__init__()
        self.browser, self.path, self.forms = browser, path, []
        self.form = self.select = None

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "form" and given.get("method") == "post":
            self.form = Form(self.browser, given.get("action", self.path))
            self.forms.append(self.form)
        elif self.form and tag == "input" and "name" in given:
            if given.get("type") not in ("checkbox", "radio", "file") or "checked" in given:
                self.form.values[given["name"]] = given.get("value", "on")
        elif tag == "select":
            self.select = given.get("name")
        elif self.form and tag == "option" and self.select:
            self.form.values.setdefault(self.select, given["value"])
            if "selected" in given:
                self.form.values[self.select] = given["value"]

    def handle_data(self, data):
        if self.form:
            self.form.text += data

    def handle_endtag(self, tag):
        if tag == "form":
            self.form = None
        elif tag == "select":
            self.select = None


def forms_in(browser, reply):
    reader = _Reader(browser, reply.request.full_path.rstrip("?"))
    reader.feed(reply.text)
    return reader.forms


def form_with(browser, page, words):
    """The first form that shows these words. `page` is a path, or a reply."""
    reply = browser.get(page) if isinstance(page, str) else page
    return next(form for form in forms_in(browser, reply) if words in form.text)
