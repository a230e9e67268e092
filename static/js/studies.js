// The studies' forms: a block's fields follow its kind, and a draft is not left by accident.
function showFieldsOfKind() {
  const kind = document.querySelector("#editor [name=kind]")?.value;
  for (const field of document.querySelectorAll("[data-kinds]")) {
    field.hidden = !field.dataset.kinds.split(" ").includes(kind);
  }
}

let submitting = false;

document.addEventListener("change", showFieldsOfKind);
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  // An error page or the login page must not take the place of the draft.
  if (!detail.serverResponse.includes('id="builder"')) detail.shouldSwap = false;
});
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  document.getElementById("unanswered").hidden = detail.xhr.response.includes('id="builder"');
});
document.addEventListener("htmx:afterSwap", ({ detail }) => {
  // htmx drops script elements, and a chart's figure is one.
  const figure = new DOMParser().parseFromString(detail.xhr.response, "text/html").querySelector(".chart > script");
  if (figure) document.querySelector(".chart").replaceChildren(figure);
  showFieldsOfKind();
});
document.addEventListener("keydown", (event) => {
  // Enter would otherwise press the form's first button.
  if (event.key === "Enter" && event.target.dataset.enter) {
    event.preventDefault();
    document.getElementById(event.target.dataset.enter).click();
  }
});
document.addEventListener("submit", ({ target }) => { submitting = target.id === "builder"; });
addEventListener("beforeunload", (event) => {
  if (!submitting && document.querySelector("[data-unsaved]")) event.preventDefault();
  submitting = false;
});

showFieldsOfKind();
