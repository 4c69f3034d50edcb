"""The tool's side of LTI 1.3 Advantage: launches, deep links, class lists and scores.

`calls`, `verifying`, `registering`, `fetching` and `sending` load the HTTP and cryptography
libraries. They are imported where they are used, so a site without an LMS never pays for them.

pylti1p3 signs our messages and gets our tokens. Launches are checked here, with PyJWT: the library
would take one twice, allows no clock skew, and checks neither `azp` nor the target.
"""
