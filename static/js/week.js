// Moves a visit or a job to another shift, by dragging or by keys. The server checks it, and asks if it must.
const week = document.querySelector(".week");
let held = null;
let aimed = null;

function aim(shift) {
  aimed?.classList.remove("aimed");
  aimed = shift;
  aimed?.classList.add("aimed");
  document.getElementById("aim").textContent = aimed?.dataset.name ?? "";
}

function hold(work) {
  held?.classList.remove("held");
  held = work;
  held?.classList.add("held");
  aim(held?.closest(".shift"));
}

function drop() {
  if (aimed && aimed !== held.closest(".shift")) {
    const form = document.getElementById("move");
    const address = new URL(held.href);
    address.searchParams.set("next", location.pathname + location.search);
    form.action = address;
    for (const name of ["revision", "job"]) form.elements[name].value = held.dataset[name] ?? "";
    for (const name of ["date", "shift"]) form.elements[name].value = aimed.dataset[name];
    form.submit();
  }
  hold(null);
}

function beside(shift, key) {
  const every = [...week.querySelectorAll(".shift")];
  if (key === "ArrowUp" || key === "ArrowDown") return every[every.indexOf(shift) + (key === "ArrowUp" ? -1 : 1)];
  const day = shift.parentElement[key === "ArrowLeft" ? "previousElementSibling" : "nextElementSibling"];
  const shifts = [...(day?.querySelectorAll(".shift") ?? [])];
  return shifts.find((each) => each.dataset.shift === shift.dataset.shift) ?? shifts[0];
}

for (const work of week.querySelectorAll("[data-revision]")) work.draggable = true;
week.addEventListener("dragstart", ({ target }) => hold(target.closest?.("[data-revision]")));
week.addEventListener("dragend", () => hold(null));
week.addEventListener("focusout", () => { if (held && !held.matches(":active")) hold(null); });
week.addEventListener("dragover", (event) => {
  if (!held) return;
  event.preventDefault();
  aim(event.target.closest(".shift"));
});
week.addEventListener("drop", (event) => {
  event.preventDefault();
  if (held) drop();
});
week.addEventListener("keydown", (event) => {
  if (!held && event.key === " " && event.target.matches("[data-revision]")) hold(event.target);
  else if (!held) return;
  else if (event.key === "Escape") hold(null);
  else if (event.key === "Enter" || event.key === " ") drop();
  else if (event.key.startsWith("Arrow")) {
    aim(beside(aimed, event.key) ?? aimed);
    aimed.scrollIntoView({ block: "nearest" });
  } else return;
  event.preventDefault();
});
