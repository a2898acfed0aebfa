// @ts-check
"use strict";

// A table that is edited like a spreadsheet. A row is saved through the API when it is left.
(() => {
  const grid = /** @type {HTMLTableElement} */ (document.querySelector("table.grid"));
  const status = /** @type {HTMLElement} */ (document.getElementById("grid-status"));
  const words = grid.dataset;

  /** @typedef {Record<string, string>} Cells */
  /** @typedef {{id: number, version: number, shown: Cells, decision?: string}} Saved */
  /** @typedef {{detail: string, field?: string, conflict?: {version: number, stored: Cells, typed: Cells}}} Problem */

  /** @type {(row: Element) => HTMLTextAreaElement[]} */
  const cellsOf = (row) => Array.from(row.querySelectorAll("textarea"));
  /** @type {() => HTMLTableRowElement[]} */
  const rows = () => Array.from(grid.querySelectorAll("tr[data-id]"));
  /** @type {(row: Element) => HTMLTextAreaElement[]} */
  const changed = (row) => cellsOf(row).filter((cell) => cell.value.trim() !== cell.defaultValue.trim());

  /**
   * Says something under a row, with buttons. With no text, it says nothing.
   * @param {HTMLTableRowElement} row
   * @param {string[]} lines
   * @param {[string | undefined, () => void][]} choices
   * @returns {void}
   */
  function tell(row, lines, choices = []) {
    if (row.nextElementSibling?.matches(".told")) row.nextElementSibling.remove();
    if (lines.length === 0) return;
    const told = grid.insertRow(row.rowIndex + 1);
    const cell = told.insertCell();
    [told.className, cell.colSpan, cell.role] = ["told", row.cells.length, "alert"];
    for (const line of lines) cell.appendChild(document.createElement("p")).textContent = line;
    for (const [label, act] of choices) {
      const button = cell.appendChild(document.createElement("button"));
      button.textContent = label ?? "";
      button.addEventListener("click", act);
    }
  }

  /**
   * Adds an empty row after one that has just been added.
   * @param {HTMLTableRowElement} row
   * @returns {void}
   */
  function addBlank(row) {
    if (row !== rows().at(-1)) return;
    const blank = /** @type {HTMLTableRowElement} */ (row.cloneNode(true));
    for (const cell of cellsOf(blank)) {
      cell.removeAttribute("aria-invalid");
      cell.value = cell.defaultValue = words.inherits?.split(" ").includes(cell.name) ? cell.value : "";
    }
    blank.className = "";
    grid.tBodies[0].append(blank);
  }

  /**
   * @param {HTMLTableRowElement} row
   * @param {Cells} sent
   * @param {Saved} saved
   * @returns {void}
   */
  function accept(row, sent, saved) {
    const link = /** @type {HTMLAnchorElement} */ (row.querySelector("th a"));
    if (row.dataset.id === "0") [link.textContent, link.href] = ["✓", `${words.form}/${saved.id}`];
    [row.dataset.id, row.dataset.version, row.className] = [String(saved.id), String(saved.version), "saved"];
    for (const cell of cellsOf(row)) {
      // What was typed while it was on its way stays.
      const typed = cell.value === (sent[cell.name] ?? cell.defaultValue) ? null : cell.value;
      cell.defaultValue = saved.shown[cell.name] ?? "";
      if (cell.value !== (typed ?? cell.defaultValue)) cell.value = typed ?? cell.defaultValue;
    }
    row.querySelector(".decision a")?.replaceChildren(saved.decision ?? "…");
    status.textContent = words.saved ?? "";
  }

  /**
   * @param {HTMLTableRowElement} row
   * @param {Problem} problem
   * @returns {void}
   */
  function refuse(row, { detail, field, conflict }) {
    row.className = "unsaved";
    cellsOf(row).find((cell) => cell.name === field)?.setAttribute("aria-invalid", "true");
    if (!conflict) return tell(row, [detail]);
    const differing = cellsOf(row).filter((cell) => (conflict.stored[cell.name] ?? "") !== (conflict.typed[cell.name] ?? "") || (conflict.stored[cell.name] ?? "") !== cell.defaultValue);
    /** @type {(keep: boolean) => void} */
    const settle = (keep) => {
      if (!keep) for (const cell of changed(row)) cell.value = cell.defaultValue;
      row.dataset.version = String(conflict.version);
      save(row, true);
    };
    const lines = differing.map((cell) => `${words.stored} · ${cell.ariaLabel}: ${conflict.stored[cell.name] ?? "–"}`);
    tell(row, [detail, ...lines], [[words.mine, () => settle(true)], [words.theirs, () => settle(false)]]);
  }

  /** Rows are saved one after another, so that a new one is added once. */
  let saving = Promise.resolve();

  /**
   * @param {HTMLTableRowElement} row
   * @param {boolean} always
   * @returns {void}
   */
  function save(row, always = false) {
    if (row.dataset.id === "0" && changed(row).length > 0) addBlank(row);
    saving = saving.then(async () => {
      const isNew = row.dataset.id === "0";
      if (changed(row).length === 0 && !always) return;
      const cells = Object.fromEntries((isNew ? cellsOf(row) : changed(row)).map((cell) => [cell.name, cell.value]));
      for (const cell of cellsOf(row)) cell.removeAttribute("aria-invalid");
      status.textContent = "…";
      try {
        const answer = await fetch((words.api ?? "").replace("?", isNew ? "?" : `/${row.dataset.id}?`), {
          method: isNew ? "POST" : "PATCH",
          headers: { "Content-Type": "application/json" },
          body: JSON.stringify({ cells, version: Number(row.dataset.version) }),
          keepalive: true,
        });
        tell(row, []);
        if (answer.ok) return accept(row, cells, await answer.json());
        refuse(row, await answer.json());
      } catch {
        refuse(row, { detail: document.body.dataset.offline ?? "" });
      }
      status.textContent = "";
    });
  }

  /**
   * Moves between cells. Left and right leave one only from its edge, or when all of it is selected.
   * @param {KeyboardEvent} event
   * @returns {void}
   */
  function key(event) {
    const cell = event.target;
    const row = cell instanceof HTMLTextAreaElement && cell.closest("tr");
    if (!row || event.altKey || event.ctrlKey || event.metaKey || event.isComposing) return;
    if (event.key === "Escape") cell.value = cell.defaultValue;
    const [atStart, atEnd] = [cell.selectionStart === 0, cell.selectionEnd === cell.value.length];
    /** @type {Record<string, false | [number, number]>} */
    const moves = { Enter: [event.shiftKey ? -1 : 1, 0], ArrowDown: [1, 0], ArrowUp: [-1, 0], ArrowLeft: atStart && [0, -1], ArrowRight: atEnd && [0, 1] };
    const move = (!event.shiftKey || event.key === "Enter") && moves[event.key];
    if (!move) return;
    event.preventDefault();
    if (move[0] !== 0) save(row);
    const next = rows()[rows().indexOf(row) + move[0]];
    const target = next && cellsOf(next)[cellsOf(row).indexOf(cell) + move[1]];
    target?.focus();
    target?.select();
  }

  /**
   * Spreads a block copied from a spreadsheet over the cells, and adds the rows that it needs.
   * @param {ClipboardEvent} event
   * @returns {void}
   */
  function paste(event) {
    const text = (event.clipboardData?.getData("text/plain") ?? "").replace(/\r/g, "").replace(/\n$/, "");
    const cell = event.target;
    const first = cell instanceof HTMLTextAreaElement && cell.closest("tr");
    if (!first || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const [top, left] = [rows().indexOf(first), cellsOf(first).indexOf(cell)];
    // A cell with several lines comes in quotes.
    const flat = text.replace(/(?<=^|[\t\n])"((?:[^"]|"")*\n(?:[^"]|"")*)"(?=$|[\t\n])/g, (_, inner) => inner.replace(/[\t\n]/g, " ").replaceAll('""', '"'));
    const lines = flat.split("\n").map((line) => line.split("\t"));
    const grows = rows().at(-1)?.dataset.id === "0";
    if (lines.some((line) => left + line.length > cellsOf(first).length) || (!grows && top + lines.length > rows().length)) return tell(first, [words.misfit ?? ""]);
    lines.forEach((line, i) => {
      const row = rows()[top + i];
      // As in a worksheet's file, the blank cells that lead a new row repeat the row above.
      let leading = row.dataset.id === "0";
      line.forEach((value, k) => {
        const target = cellsOf(row)[left + k];
        leading &&= value.trim() === "" || target.name === "mode_code";
        if (!leading || target.name === "mode_code") target.value = value;
      });
      if (row.dataset.id === "0") addBlank(row);
      save(row);
    });
  }

  grid.addEventListener("paste", paste);
  grid.addEventListener("keydown", key);
  grid.addEventListener("focusin", ({ target }) => target instanceof HTMLTextAreaElement && target.select());
  grid.addEventListener("focusout", ({ target, relatedTarget }) => {
    const row = target instanceof HTMLTextAreaElement && target.closest("tr");
    const stays = relatedTarget instanceof Element && row && (row.contains(relatedTarget) || relatedTarget.closest(".told"));
    if (row && !stays) save(row);
  });
  // A link waits for the row that was being typed, and is not followed if that was refused.
  addEventListener("click", async (event) => {
    const link = event.target instanceof Element && event.target.closest("a");
    if (!link || rows().every((row) => changed(row).length === 0)) return;
    event.preventDefault();
    rows().forEach((row) => row.matches(".unsaved") || save(row));
    await saving;
    location.assign(link.href);
  });
  addEventListener("beforeunload", (event) => rows().some((row) => changed(row).length > 0) && event.preventDefault());
})();
