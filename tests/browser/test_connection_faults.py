"""A checked answer reaches the server once and in order, and the clock keeps the server's time."""

import re
import sqlite3
import time
from contextlib import closing

from playwright.sync_api import expect

from grader.store.tables import Extension
from tests.browser.steps import PASSWORD, PHONE, click, sound
from tests.support.servers import wait_for

ANSWERS = re.compile(r"/instances/\d+$")


class Homework:
    """Ada's problems, with the first open on `page`."""

    def __init__(self, grader, page, types=("sum",), **terms):
        self.grader, self.api = grader, grader.api
        self.path = f"/assignments/{self.api.publish(types, **terms)[1]}"
        instances = self.api.settled(self.path.rpartition("/")[2])
        self.first = next(each for each in instances if each["student"].startswith("ada"))
        self.keys = {name: str(part["key"]) for name, part in self.first["parts"].items()}
        self.problem = f"/instances/{self.first['id']}"
        if "minutes" in terms:
            page.goto(self.path)
            click(page, "Start")
            page.get_by_role("timer").wait_for()
        page.goto(self.problem)

    def stored(self):
        return [each["answers"] for each in self.api.items(f"{self.problem}/submissions")]

    def run_out(self):
        path = self.grader.folder / "data" / "grader.sqlite3"
        with closing(sqlite3.connect(path)) as database, database:
            table = Extension.__tablename__
            database.execute(f"UPDATE {table} SET started_at = datetime('now', '-31 minutes')")

    def extend(self, minutes):
        terms = f"{self.path}/students/{self.first['user_id']}/terms"
        assert self.api.request("PUT", terms, json={"extra_minutes": minutes}).ok


def check(page, name, text):
    page.locator(f"#part-{name}").get_by_role("textbox").fill(text)
    click(page.locator(f"#part-{name}"), "Check")


# Playwright's own routes can let a request through while its tab closes.
CUT_OFF = """{
  const send = fetch;
  const isCut = (options) => options?.method === "POST" && document.cookie.includes("cut=1");
  window.fetch = (url, options) => (isCut(options) ? Promise.reject() : send(url, options));
}"""


def cut_off(page):
    """Pages load, but no answer gets through."""
    page.context.add_init_script(CUT_OFF)
    page.evaluate(f"() => {{ document.cookie = 'cut=1; path=/'; {CUT_OFF} }}")


def wake(page):
    page.evaluate("dispatchEvent(new Event('online'))")


def sign_in(page, name):
    page.get_by_label("Email or username").fill(f"{name}@example.edu")
    page.get_by_label("Password").fill(PASSWORD)
    click(page, "Sign in")
    page.get_by_role("button", name="Sign out").wait_for()


def test_slow_answers_go_in_order_from_one_tab_and_both_tabs_follow(grader, new_page, cookies):
    page = new_page(storage_state=cookies["ada"])
    work = Homework(grader, page, attempts=5)
    other = page.context.new_page()
    other.goto(work.problem)
    posts = []
    page.context.route(ANSWERS, lambda r: r.continue_() if posts.append(r) or posts[1:] else None)
    for tab, name, text in [(page, "R", "40"), (page, "T", "9"), (page, "R", "50")]:
        check(tab, name, text)
    expect(other.locator("#part-R").get_by_role("textbox")).to_have_value("50")
    check(other, "T", "10")
    expect(page.locator("#outbox-here li")).to_have_count(4)
    assert len(posts) == 1
    posts[0].continue_()
    for tab in (page, other):
        expect(tab.locator("#part-T")).to_contain_text("3 attempts left")
    assert work.stored() == [{"R": "40"}, {"T": "9"}, {"R": "50"}, {"T": "10"}]
    assert len(posts) == 4

    check(other, "R", "60")
    expect(other.locator("#part-R")).to_contain_text("2 attempts left")
    page.reload()
    expect(page.locator("#part-R").get_by_role("textbox")).to_have_value("60")
    expect(page.locator(".edited")).to_have_count(0)


def test_a_reload_keeps_only_text_that_was_not_checked(grader, new_page, cookies):
    page = new_page(storage_state=cookies["ada"])
    work = Homework(grader, page)
    first, second = (page.locator(f"#part-{name}").get_by_role("textbox") for name in "RT")
    scripts = []
    page.route("**/drafts.js", lambda route: scripts.append(route), times=1)
    page.reload(wait_until="commit")
    second.fill("33")  # This is typed before the scripts arrive.
    first.focus()
    wait_for(lambda: page.wait_for_timeout(10) or scripts, "the script")[0].continue_()
    expect(page.locator("#part-T.edited")).to_be_visible()
    first.fill("50")
    first.press("Enter")
    expect(page.locator("#part-R")).to_contain_text("2 attempts left")

    other = page.context.new_page()
    other.goto(work.problem)
    check(other, "R", "60")
    expect(other.locator("#part-R")).to_contain_text("1 attempt left")
    page.reload()
    expect(second).to_have_value("33")
    expect(first).to_have_value("60")


def test_more_time_asks_for_a_late_answer_again(grader, new_page, cookies):
    page = new_page(storage_state=cookies["ada"])
    work = Homework(grader, page, minutes=30)
    work.run_out()
    check(page, "R", work.keys["R"])
    expect(page.locator("#part-R")).to_contain_text("They are kept")
    expect(page.locator("#countdown")).to_contain_text("Time is up")
    work.extend(10)
    wake(page)
    expect(page.locator("#part-R")).to_contain_text("You now have more time")
    click(page.locator("#part-R"), "Check")
    expect(page.locator("#part-R")).to_contain_text("Correct.")
    expect(page.locator("#outbox-here")).to_be_empty()


def test_answers_outlast_the_tab_and_wait_for_their_owner(grader, new_page, cookies):
    page = new_page(**PHONE)
    page.goto("/sign-in")
    sign_in(page, "ada")
    work = Homework(grader, page, ["sum", "sum"], minutes=30, feedback="after_close")
    check(page, "R", "1")
    expect(page.locator("#part-R")).to_contain_text("Saved.")
    cut_off(page)
    check(page, "R", work.keys["R"])
    check(page, "T", "no idea")
    expect(page.locator("#part-T")).to_contain_text("Waiting to be sent")
    expect(page.get_by_role("link", name="Next problem")).to_contain_text("2 answers waiting")
    sound(page)
    asked = []
    page.on("dialog", lambda dialog: asked.append(dialog))
    page.reload()
    expect(page.locator("#outbox-here")).to_contain_text("No reply from the server")
    click(page, "Next problem", "link")
    assert [dialog.type for dialog in asked] == ["beforeunload", "confirm"]
    expect(page.locator("#outbox")).to_contain_text("2 answers waiting")

    closed, page = page, page.context.new_page()
    closed.close()
    page.goto(work.path)
    expect(page.locator(".agenda li").first).to_contain_text("2 answers waiting")
    expect(page.get_by_text("Answered")).to_be_hidden()
    warnings = []
    page.on("dialog", lambda dialog: warnings.append(dialog.message) or dialog.accept())
    click(page, "Sign out")
    sign_in(page, "bo")
    assert "2 answers waiting" in warnings[0]
    page.evaluate("document.cookie = 'cut=0; path=/'")
    page.goto(work.path)
    expect(page.locator("#outbox")).to_be_empty()
    click(page, "Sign out")
    assert (work.stored(), len(warnings)) == ([{"R": "1"}], 1)
    sign_in(page, "ada")
    expect(page.locator("#outbox")).to_contain_text(re.compile("Not read.*no idea"))
    assert work.stored() == [{"R": "1"}, {"R": work.keys["R"]}, {"T": "no idea"}]


def test_without_storage_it_outlasts_a_sign_in_and_a_false_reply(grader, new_page, cookies):
    page = new_page(storage_state=cookies["ada"])
    page.add_init_script("""for (const name of ["localStorage", "sessionStorage"])
        Object.defineProperty(window, name, { get() { throw new Error("Denied"); } });
        delete Navigator.prototype.locks;""")
    work = Homework(grader, page)
    page.route(ANSWERS, lambda route: route.fulfill(body="Welcome to our wifi"))
    check(page, "R", work.keys["R"])
    expect(page.locator("#outbox-here")).to_contain_text("No reply from the server. Keep this page")
    page.context.clear_cookies()
    other = page.context.new_page()
    other.goto("/sign-in")
    sign_in(other, "teacher")
    page.unroute(ANSWERS)
    wake(page)
    expect(page.locator("#part-R")).to_contain_text("you are signed out")
    assert work.stored() == []
    other.goto("/sign-in")
    sign_in(other, "ada")
    wake(page)
    expect(page.locator("#part-R")).to_contain_text("Correct.")


def test_an_answer_that_is_too_late_is_held_and_accepted(grader, new_page, cookies):
    page = new_page(storage_state=cookies["ada"], **PHONE)
    work = Homework(grader, page, minutes=30)
    page.context.set_offline(True)
    for name, key in work.keys.items():
        check(page, name, key)
    expect(page.locator("#outbox-here")).to_contain_text("No reply from the server")
    work.run_out()
    page.context.set_offline(False)
    expect(page.locator("#part-T")).to_contain_text("They are kept")
    expect(page.locator("#countdown")).to_contain_text("Time is up")
    refusal = page.locator("#outbox-here .bad")
    expect(refusal.get_by_role("listitem")).to_contain_text(list(work.keys.values()))
    expect(page.locator(".edited")).to_have_count(0)
    click(refusal, "Close")
    expect(refusal).to_have_count(0)

    teacher = new_page(storage_state=cookies["teacher"])
    teacher.goto(work.path)
    click(teacher, "2 answers arrived too late", "link")
    sound(teacher)
    click(teacher, "Accept all")
    expect(teacher.locator(".tag")).to_have_text(["Accepted"] * 2)
    page.reload()
    expect(page.locator("#total")).to_contain_text("Score: 100%")
    expect(page.locator(".notice.bad:visible")).to_have_count(0)


def test_the_clock_keeps_the_servers_time(grader, new_page, cookies):
    page = new_page(storage_state=cookies["ada"])
    page.add_init_script("""const now = Date.now;
        window.wrong = -7e9;
        Date.now = () => now() + wrong;""")
    work = Homework(grader, page, minutes=30)

    def left():
        hours, minutes, seconds = re.findall(r"\d+", page.get_by_role("timer").inner_text())
        return 3600 * int(hours) + 60 * int(minutes) + int(seconds)

    def stall(route):
        page.wait_for_timeout(3000)
        route.continue_()

    page.route("**/clock.js", stall, times=1)
    page.route("**/clock", lambda route: route.abort(), times=1)  # No poll puts it right.
    page.reload()
    ends = int(page.get_by_role("timer").get_attribute("data-ends")) / 1000
    before, shown, after = ends - time.time(), left(), ends - time.time()
    assert after - 1 <= shown <= before + 1.5
    page.unroute("**/clock")

    page.context.set_offline(True)
    page.evaluate("wrong += 600_000")  # It looks like ten minutes of sleep.
    wait_for(lambda: left() < 1200, "the time asleep")
    page.context.set_offline(False)
    wait_for(lambda: left() > 1700, "the server's time")
    work.extend(60)
    check(page, "R", "1")
    expect(page.get_by_role("timer")).to_contain_text("1:29:")

    work.extend(0)
    work.run_out()
    page.clock.install()
    page.reload()
    expect(page.locator("#countdown")).to_contain_text("Time is up")
    expect(page.get_by_role("button", name="Check all")).to_have_count(0)
    work.extend(10)
    page.clock.fast_forward(11_000)
    expect(page.get_by_role("button", name="Check all")).to_be_visible()
    expect(page.get_by_role("timer")).to_contain_text("0:08:")


def test_an_old_answer_expires_in_sight(grader, new_page, cookies):
    page = new_page(storage_state=cookies["ada"])
    work = Homework(grader, page)
    cut_off(page)
    check(page, "R", "123")
    expect(page.locator("#part-R")).to_contain_text("Waiting")
    page.evaluate("""for (const [name, text] of Object.entries(localStorage)) {
        const entry = JSON.parse(text);
        localStorage[name] = JSON.stringify({ ...entry, checkedAt: entry.checkedAt - 15 * 864e5 });
    }""")
    page.goto(work.path)
    expect(page.locator("#outbox")).to_contain_text(re.compile("more than 14 days.*123"))
    assert page.evaluate("localStorage.length") == 0


def open_problem(grader, page):
    """Returns a function that lists the answers stored."""
    instance = grader.api.settled(grader.api.publish(["sum"])[1])[0]
    page.goto(f"/instances/{instance['id']}")
    return lambda: [
        each["answers"] for each in grader.api.items(f"/instances/{instance['id']}/submissions")
    ]


def test_a_lost_reply_and_a_double_click_count_once(grader, new_page, cookies):
    page = new_page(storage_state=cookies["ada"])
    stored = open_problem(grader, page)
    first, second = page.locator("#part-R"), page.locator("#part-T")
    first.get_by_role("textbox").fill("7")
    second.get_by_role("textbox").fill("99")

    held = []  # The connection is slow: each post waits here until the test lets it go.
    page.route(re.compile(r"/instances/\d+\??$"), lambda route: held.append(route))

    def next_post():
        return wait_for(lambda: page.wait_for_timeout(10) or (held and held.pop(0)), "a post")

    click(first, "Check")
    lost = next_post()
    expect(page.locator("#outbox-here")).to_contain_text("1 answer waiting")
    assert lost.fetch().ok
    lost.abort()
    expect(page.locator("#outbox-here")).to_contain_text("No reply from the server")
    expect(first.get_by_role("textbox")).to_have_value("7")
    assert stored() == [{"R": "7"}]
    click(first, "Check")  # It is waiting already, so it is sent again and not added.
    next_post().continue_()
    expect(first).to_contain_text("2 attempts left")

    first.get_by_role("textbox").fill("8")
    first.get_by_role("button", name="Check").dblclick()
    click(first, "Check")
    next_post().continue_()
    expect(first).to_contain_text("1 attempt left")

    click(first, "Check")
    click(second, "Check")  # This waits its turn, and must still be for its own part alone.
    first.get_by_role("textbox").fill("half typed")
    for _ in range(2):
        next_post().continue_()
    expect(second).to_contain_text("2 attempts left")
    assert stored() == [{"R": "7"}, {"R": "8"}, {"R": "8"}, {"T": "99"}]
    expect(first.get_by_role("textbox")).to_have_value("half typed")
    expect(first.get_by_text("Not sent yet")).to_be_visible()


def test_without_scripts_answers_outlast_an_expired_sign_in(grader, new_page, cookies):
    page = new_page(storage_state=cookies["ada"])
    page.route("**/*.js", lambda route: route.abort())  # axe itself needs scripts to be allowed.
    stored = open_problem(grader, page)
    page.locator("#part-R").get_by_role("textbox").fill("7")
    page.locator("#part-T").get_by_role("textbox").fill("3*7")
    page.context.clear_cookies()
    click(page.locator("#part-R"), "Check")
    expect(page.get_by_role("alert")).to_contain_text("signed out")
    sound(page)
    with page.context.expect_page() as opened:
        click(page, "Sign in", "link")
    opened.value.get_by_label("Email or username").fill("ada@example.edu")
    opened.value.get_by_label("Password").fill(PASSWORD)
    click(opened.value, "Sign in")
    expect(opened.value.get_by_role("button", name="Sign out")).to_be_visible()
    click(page, "Send again")
    expect(page.get_by_role("alert")).to_contain_text("after this page was opened")
    click(page, "Send again")
    expect(page.locator("#part-R")).to_contain_text("2 attempts left")
    expect(page.locator("#part-T").get_by_role("textbox")).to_have_value("3*7")
    assert stored() == [{"R": "7"}]

    with closing(sqlite3.connect(grader.folder / "data" / "grader.sqlite3")) as database, database:
        database.execute("UPDATE users SET is_admin = 1 WHERE email = 'ada@example.edu'")
        database.execute("UPDATE jobs SET status = 'failed', error = ?", ["A long reason" * 30])
    page.reload()
    click(page, "Jobs", "link")
    sound(page)
    click(page, "Retry all")
    expect(page.get_by_role("main")).to_contain_text("No job has failed")
