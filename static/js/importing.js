// The import pages: sample values, the row filter, the size check and the progress bar.
(() => {
  const samples = new Map(Object.entries(JSON.parse(document.getElementById("samples")?.textContent ?? "{}")));

  // A fixed value takes the place of the column, so the page shows only one of the two as chosen.
  function showLine(line, changed) {
    const columns = line.querySelectorAll("[name^=column-]");
    const fixed = line.querySelector("[name^=value-]");
    if (changed?.value && changed === fixed) columns.forEach((column) => { column.value = ""; });
    else if (changed?.value && fixed) fixed.value = "";
    const header = [...columns].find((column) => column.value)?.value;
    line.querySelector(".samples").textContent = (samples.get(header) ?? []).slice(0, 3).join(" · ");
    if (changed?.value) line.classList.remove("open");
  }

  function addFilter() {
    const filters = document.getElementById("filters");
    const added = filters.appendChild(filters.lastElementChild.cloneNode(true));
    added.querySelector("input").value = "";
    added.querySelector("select").focus();
  }

  async function followProgress(bar, pause) {
    const job = await fetch(bar.dataset.progress)
      .then((reply) => (reply.ok && !reply.redirected ? reply.json() : { running: reply.status >= 500 }))
      .catch(() => ({ running: true }));
    if (!job.running) return location.reload();
    if (job.share) bar.value = job.share;
    setTimeout(followProgress, pause, bar, Math.min(1000, pause * 1.5));
  }

  document.addEventListener("change", ({ target }) => {
    const line = target.closest(".mapping-line");
    if (line) showLine(line, target);
    if (target.dataset.largest) {
      const tooLarge = [...target.files].some((file) => file.size > Number(target.dataset.largest));
      target.setCustomValidity(tooLarge ? target.dataset.tooLarge : "");
      target.reportValidity();
    }
  });
  document.addEventListener("focusin", ({ target }) => {
    if (target.name !== "only-pattern") return;
    const values = samples.get(target.closest(".filters").querySelector("select").value) ?? [];
    document.getElementById("patterns").replaceChildren(...values.map((value) => new Option(value)));
  });
  document.addEventListener("click", ({ target }) => {
    if (!target.matches("[data-leave-rest]")) return;
    for (const meaning of target.closest(".words").querySelectorAll("select")) meaning.value ||= "out";
  });
  document.querySelector("[data-add-filter]")?.addEventListener("click", addFilter);
  document.querySelectorAll(".mapping-line[role=group]").forEach((line) => showLine(line));
  const bar = document.querySelector("[data-progress]");
  if (bar) followProgress(bar, 150);
})();
