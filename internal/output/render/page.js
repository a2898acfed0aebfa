// @ts-check
"use strict";

/**
 * Opens the folds around the element that the address points at.
 * @returns {void}
 */
function reveal() {
  const target = document.getElementById(location.hash.slice(1));
  for (let e = target; e; e = e.parentElement) {
    if (e instanceof HTMLDetailsElement) e.open = true;
  }
  target?.scrollIntoView();
}

/**
 * @param {string} text
 * @returns {string} the text without case or accents
 */
function fold(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

/**
 * Hides the rows that lack what was typed above their table.
 * @param {Event} event
 * @returns {void}
 */
function filter(event) {
  const box = event.target;
  if (!(box instanceof HTMLInputElement) || !box.matches(".table > input")) return;
  const wanted = fold(box.value.trim());
  for (const row of box.parentElement?.querySelector("tbody")?.rows ?? []) {
    row.hidden = !Array.from(row.cells).some((cell) => fold(cell.textContent ?? "").includes(wanted));
  }
}

/**
 * Opens each asset's part, since paper cannot be clicked.
 * @returns {void}
 */
function unfold() {
  for (const e of document.querySelectorAll("details.subject")) e.setAttribute("open", "");
}

addEventListener("hashchange", reveal);
addEventListener("input", filter);
addEventListener("beforeprint", unfold);
reveal();
