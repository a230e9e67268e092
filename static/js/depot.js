// What every page shares: charts, the menu on a phone, and the wait for new results.
const plotlyUrl = document.currentScript.dataset.plotly;
const russian = document.documentElement.lang === "ru";
let plotly;

// Plotly is large, so only pages with a chart fetch it.
function loadPlotly() {
  plotly ??= new Promise((resolve) => {
    const script = Object.assign(document.createElement("script"), { src: plotlyUrl });
    script.onload = () => {
      Plotly.register({ moduleType: "locale", name: "page", dictionary: {}, format: localFormat() });
      resolve();
    };
    document.head.append(script);
  });
  return plotly;
}

function localFormat() {
  const names = (count, options, date) =>
    Array.from({ length: count }, (_, i) => date(i).toLocaleDateString(document.documentElement.lang, options));
  const month = (i) => new Date(2023, i, 1);
  const weekday = (i) => new Date(2023, 0, 1 + i);
  return {
    months: names(12, { month: "long" }, month),
    shortMonths: names(12, { month: "short" }, month),
    days: names(7, { weekday: "long" }, weekday),
    shortDays: names(7, { weekday: "short" }, weekday),
    dayMonth: "%-d %b",
    dayMonthYear: "%-d %b %Y",
    decimal: russian ? "," : ".",
    thousands: russian ? "\u00a0" : ",",
  };
}

function axis({ title = {}, ...given } = {}) {
  return {
    gridcolor: "#e8ecf0", linecolor: "#c3ccd5", zeroline: false, automargin: true,
    exponentformat: "none", separatethousands: true, ...given, title: { standoff: 10, ...title },
  };
}

// Long names would leave a phone no room for the chart. A position's number is kept.
function shorten(label, most) {
  const letters = label.match(/&\w+;|./gsu) ?? [];
  if (letters.length <= most || label.includes("<")) return label;
  return `${letters.slice(0, most - 2).join("").trimEnd()}…${label.match(/ \d+$/)?.[0] ?? ""}`;
}

async function drawCharts() {
  for (const source of document.querySelectorAll(".chart > script")) {
    const box = source.parentElement;
    const { data, layout } = JSON.parse(source.textContent);
    source.remove();
    if (layout.height) box.style.height = `${layout.height}px`;
    layout.yaxis.ticktext &&= layout.yaxis.ticktext.map((text) => shorten(String(text), box.clientWidth < 480 ? 15 : 32));
    await loadPlotly();
    await Plotly.newPlot(box, data, {
      font: { family: getComputedStyle(box).fontFamily, size: 12, color: "#1b2733" },
      margin: { t: 10, r: 16, b: 44, l: 52 },
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal" },
      paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)", dragmode: false,
      ...layout, xaxis: axis(layout.xaxis), yaxis: axis(layout.yaxis),
    }, { responsive: true, displayModeBar: false, locale: "page" });
  }
}

// Plotly does not redraw for paper, which would cut off a wide chart's right edge.
const PAPER_WIDTH = 680;
addEventListener("beforeprint", () => {
  for (const box of document.querySelectorAll(".js-plotly-plot")) {
    if (box.clientWidth > PAPER_WIDTH) Plotly.relayout(box, { width: PAPER_WIDTH, height: box.clientHeight });
  }
});
addEventListener("afterprint", () => {
  for (const box of document.querySelectorAll(".js-plotly-plot")) Plotly.relayout(box, { width: null, autosize: true });
});

// A table that scrolls sideways must be reachable by keyboard.
function focusScrollers() {
  for (const box of document.querySelectorAll(".scroll")) {
    if (box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight) box.tabIndex = 0;
  }
}

let busy = false;

// A reload loses the cursor, what was typed or is yet to be read, and a link that is still loading.
function wouldInterrupt() {
  const form = "main form[method=post]:not([data-reloadable]) :is(input:not([type=hidden]), select)";
  return busy || document.activeElement.matches("input, textarea, select") || document.querySelector(`${form}, .notice.success`);
}

async function awaitResults(notice) {
  const state = await fetch(notice.dataset.behind).then((reply) => reply.json()).catch(() => ({ behind: true }));
  const show = (name) => {
    for (const part of notice.children) part.hidden = !part.hasAttribute(name);
  };
  if (state.behind) {
    show(state.failed ? "data-when-failed" : "data-while-behind");
    setTimeout(awaitResults, state.failed ? 10000 : 1000, notice);
  } else if (wouldInterrupt()) {
    show("data-when-fresh");
  } else {
    location.reload();
  }
}

// htmx shows no error page, so the reason on it goes above the form, which keeps what was typed.
function showRefusal({ detail: { xhr, elt } }) {
  const reason = new DOMParser().parseFromString(xhr.responseText, "text/html").getElementById("refusal");
  if (!reason) return;
  document.getElementById("refusal")?.remove();
  Object.assign(reason, { className: "notice error", role: "alert" });
  (elt.closest("form") ?? document.querySelector("main")).prepend(reason);
  reason.scrollIntoView({ block: "nearest" });
}

document.addEventListener("htmx:responseError", showRefusal);
document.addEventListener("input", () => { busy = true; });
window.addEventListener("beforeunload", () => { busy = true; });
document.addEventListener("htmx:afterSettle", () => { drawCharts(); focusScrollers(); });
document.addEventListener("click", ({ target }) => {
  if (target.matches(".menu-toggle")) target.ariaExpanded = String(target.ariaExpanded !== "true");
  if (target.matches("[data-print]")) print();
});
document.addEventListener("change", ({ target }) => {
  if (target.matches("[data-submit]")) target.form.requestSubmit();
});
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
});
document.addEventListener("keydown", (event) => {
  if (event.key === "/" && !event.target.matches("input, textarea, select")) {
    event.preventDefault();
    document.getElementById("search")?.focus();
  }
});

drawCharts();
focusScrollers();
const freshness = document.getElementById("freshness");
if (freshness) setTimeout(awaitResults, 500, freshness);
