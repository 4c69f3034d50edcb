"""A small LMS around `lti1p3platform`, a platform that others wrote."""

from urllib.parse import urlencode

from flask import Flask, jsonify, render_template_string, request
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.membership import Context
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService, NamesRoleProvisioningService

from tests.support.lms import INSTRUCTOR, member, pems

PEOPLE = {
    "teacher": member("teacher", INSTRUCTOR, name="Tam Sample"),
    "ada": member("ada", name="Ada Sample", email="ada@example.edu"),
    "cy": member("cy", name="Cy Sample", email="cy@example.edu"),
}
_FRAME = '<title>LMS</title><iframe name="tool" width="1000" height="650" src="{{ url }}"></iframe>'
_POST = """<form method="post" action="{{ launch_url }}">
<input type="hidden" name="state" value="{{ state }}">
<input type="hidden" name="id_token" value="{{ id_token }}"></form>
<script>document.forms[0].submit()</script>"""


def _concrete(base, **methods):
    """A subclass in which the abstract methods that are not given do nothing."""
    unused = dict.fromkeys(base.__abstractmethods__, lambda *_, **__: None)
    return type(base.__name__, (base,), unused | methods)


class _Request(Request):
    def build_metadata(self, request):
        return {
            "method": request.method,
            "form_data": request.form.to_dict(),
            "get_data": request.args.to_dict(),
            "headers": request.headers,
            "json": request.get_json(silent=True),
        }


class OtherLms:
    """`items` are the links that deep linking has made, and `scores` those that it was sent."""

    def __init__(self):
        self.app, self.items, self.scores, self._spent = Flask(__name__), [], [], set()
        for view in (self.course, self.auth, self.jwks, self.token, self.linked, self.members):
            self.app.add_url_rule(f"/{view.__name__}", view_func=view, methods=["GET", "POST"])
        self.app.add_url_rule("/items/1/scores", view_func=self.score, methods=["POST"])

    def install(self, address, tool, tool_keys):
        private, public = pems("first")
        self.address, self.tool = address, tool
        self.registration = (
            Registration()
            .set_iss(address)
            .set_client_id("client")
            .set_deployment_id("1")
            .set_oidc_login_url(f"{tool}/lti/login")
            .set_deeplink_launch_url(f"{tool}/lti/launch")
            .set_tool_key_set_url(tool_keys)
            .set_platform_private_key(private)
            .set_platform_public_key(public)
        )
        found = {"get_registration_by_params": lambda _: self.registration}
        self.config = _concrete(LTI1P3PlatformConfAbstract, **found)()
        self.config.get_registration()

    def page(self, user, place):
        return f"{self.address}/course?{urlencode({'user': user, 'place': place})}"

    def _target(self, place):
        return self.items[0]["url"] if place.startswith("item") else f"{self.tool}/lti/launch"

    def course(self):
        place = request.args["place"]
        hint = f"{place}-{len(self._spent)}"
        login = _concrete(OIDCLoginAbstract, get_lti_message_hint=lambda _: hint)(None, self.config)
        url = login.set_launch_url(self._target(place)).prepare_preflight_url(request.args["user"])
        return render_template_string(_FRAME, url=url)

    def auth(self):
        person, hint = PEOPLE[request.args["login_hint"]], request.args["lti_message_hint"]
        if hint in self._spent:  # As in Canvas and Moodle, a login is answered once.
            return "This launch is spent", 400
        self._spent.add(hint)
        form = {"render_launch_form": lambda _, data: render_template_string(_POST, **data)}
        launch = _concrete(LTIAdvantageMessageLaunchAbstract, **form)(
            _Request(request), self.config
        )
        launch.set_launch_url(self._target(hint))
        launch.set_user_data(
            person["user_id"], person["roles"], person["name"], person.get("email")
        )
        launch.set_launch_context_claim("course", context_title="Sample structures")
        launch.set_nrps(f"{self.address}/members")
        if hint.startswith("pick"):
            launch.set_dl(f"{self.address}/linked")
        else:
            launch.set_resource_link_claim("link", title=self.items[0]["title"])
            launch.set_ags(f"{self.address}/items", f"{self.address}/items/1")
        return launch.lti_launch()

    def jwks(self):
        return self.config.get_jwks()

    def token(self):
        return self.config.get_access_token(request.form.to_dict())

    def linked(self):
        self.items += self.config.validate_deeplinking_resp(request.form)
        return "<h1>Added to the module</h1>"

    def members(self):
        service = _concrete(
            NamesRoleProvisioningService,
            get_member_data_page=lambda _: {"content": list(PEOPLE.values()), "has_next": False},
            get_context_by_id=lambda _: Context("course", "S", "Sample structures"),
        )(_Request(request), self.config, request.url)
        reply = service.handle_resp(service.handle_get_members)
        return jsonify(reply.result), reply.code

    def score(self):
        def keep(_service, _item, score):
            self.scores.append(score)
            return UpdateScoreStatus.SUCCESS

        service = _concrete(AssignmentsGradesService, update_score=keep)
        service = service(_Request(request), self.config, f"{self.address}/items")
        return "", service.handle_resp(service.handle_update_score, line_item_id="1").code
