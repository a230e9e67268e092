// The dispatcher's board: htmx refreshes it; this keeps the quick form ready and says when the server is lost.
const offline = document.getElementById("offline");
const hasKeyboard = matchMedia("(pointer: fine) and (min-width: 801px)").matches;

function focusLog() {
  const field = document.querySelector("#log [aria-invalid=true]") ?? document.querySelector("#log [name=vehicle]");
  // The field names the confirmation, so that a screen reader speaks it on arrival.
  if (document.getElementById("logged")) field.setAttribute("aria-describedby", "logged");
  field?.focus({ preventScroll: true });
  field?.select();
}

document.addEventListener("htmx:beforeSwap", ({ detail }) => { offline.hidden = !detail.isError; });
document.addEventListener("htmx:sendError", () => { offline.hidden = false; });
document.addEventListener("htmx:afterSettle", ({ target }) => {
  if (target.id === "log") focusLog();
});
document.addEventListener("change", ({ target }) => {
  if (target.matches("#log [name=kind]")) target.form.under_repair.checked = target.value === "failure" && !target.form.deferred.checked;
  if (target.matches("#log [name=deferred]:checked")) target.form.under_repair.checked = false;
  if (target.matches("#log [name=under_repair]:checked")) target.form.deferred.checked = false;
});

if (hasKeyboard && !location.hash) focusLog();
