// The last steps of deep linking and of registration, which hand back to the LMS.

document.querySelector("form[data-send-at-once]")?.submit();

if (document.querySelector("[data-registered]")) {
  (window.opener ?? window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
}
