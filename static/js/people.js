// Sending a form twice would replace the secret before anyone had read it.
let sent = false;
window.addEventListener("submit", (event) => {
  if (sent) event.preventDefault();
  sent ||= !event.defaultPrevented;
});
window.addEventListener("pageshow", () => { sent = false; });

const notice = document.querySelector("[data-shown-once]");
if (notice) {
  history.replaceState(null, "", notice.dataset.shownOnce); // So that a reload does not send it again.
  notice.querySelector("button").addEventListener("click", ({ target }) => {
    // The newer clipboard interface is missing over plain HTTP, which a depot's network often uses.
    getSelection().selectAllChildren(document.getElementById("secret"));
    if (document.execCommand("copy")) target.textContent = target.dataset.copied;
  });
}
