"use strict";
const form = document.getElementById("filters");
const findings = [...document.querySelectorAll(".finding")];

function filter() {
  const words = form.elements.text.value.toLowerCase().split(/\s+/).filter(Boolean);
  const kind = form.elements.kind.value;
  const wanted = (element) => form.elements[element.dataset.class].checked;
  const mentions = (text) => words.every((word) => text.toLowerCase().includes(word));

  for (const finding of findings) {
    finding.hidden = !(wanted(finding) && (!kind || finding.dataset.kind === kind) && mentions(finding.textContent));
  }
  const shown = findings.filter((finding) => !finding.hidden).length;
  document.getElementById("shown").textContent = findings.length ? `${shown} of ${findings.length} shown` : "";

  const narrowed = words.length > 0 || ["bug", "unproved", "safe"].some((name) => !form.elements[name].checked);
  for (const file of document.querySelectorAll(".file")) {
    const name = file.querySelector("summary code").textContent;
    const sections = [...file.querySelectorAll(".section")];
    for (const section of sections) {
      section.hidden = narrowed && !(section.dataset.class && wanted(section) && mentions(name + " " + section.textContent));
    }
    file.hidden = narrowed && sections.every((section) => section.hidden);
  }
}

// A link may lead into a file that is folded, or to something that the filters hide.
function reveal() {
  const target = document.getElementById(location.hash.slice(1));
  for (let element = target; element; element = element.parentElement) {
    element.hidden = false;
    if (element.tagName === "DETAILS") element.open = true;
  }
  target?.scrollIntoView();
}

form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", reveal);
filter();
reveal();
