"""The tool's side of LTI 1.3 Advantage: launches, deep links, class lists and scores.

`calls`, `launch_tokens`, `dynamic_registration`, `fetch_jobs` and `score_sending` load the HTTP and
cryptography libraries. Import them inside functions, so a site without an LMS loads neither.

We use PyJWT and no LTI library. pylti1p3 would accept a launch twice, allows no clock skew, and
checks neither `azp` nor the target.
"""
