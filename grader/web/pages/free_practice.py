"""Practising a problem that is over, with new numbers."""

from functools import partial

from flask import Blueprint, render_template, request

from grader.grading import free_practice
from grader.web import unmarked_forms
from grader.web.context import Reply, actor, go_to, site

pages = Blueprint("free_practice", __name__, url_prefix="/instances/<id:instance_id>/practice")

_PAGE = "help/free_practice.html"


@pages.post("")
def start(instance_id: int) -> Reply:
    number = free_practice.start(site(), actor(), instance_id)
    return go_to(".show", instance_id=instance_id, number=number)


@pages.get("/<id:number>")
def show(instance_id: int, number: int) -> Reply:
    return unmarked_forms.page(_PAGE, free_practice.get(site(), actor(), instance_id, number))


@pages.post("/<id:number>")
def answer(instance_id: int, number: int) -> Reply:
    practice = free_practice.get(site(), actor(), instance_id, number)
    return unmarked_forms.check(_PAGE, practice, partial(free_practice.answer, site(), practice))


@pages.post("/<id:number>/echo/<name>")
def echo(instance_id: int, number: int, name: str) -> Reply:
    practice = free_practice.get(site(), actor(), instance_id, number)
    text = request.form.get(f"answer.{name}", "")
    reading = free_practice.read_back(practice, name, text)
    return render_template("parts/echo.html", echo=reading if text.strip() else None)
