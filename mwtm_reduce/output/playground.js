"use strict";
(() => {
  const root = document.getElementById("playground");
  const all = (selector) => [...root.querySelectorAll(selector)];
  const buttons = new Map(all("button").map((b) => [Number(b.dataset.variable), b]));
  const literalOf = (box) => Number(box.dataset.literal);
  const buttonOf = (box) => buttons.get(Math.abs(literalOf(box)));
  const valueOf = (button) => button.getAttribute("aria-pressed") === "true";
  const isTrue = (box) => valueOf(buttonOf(box)) === literalOf(box) > 0;

  const clauses = new Map();
  for (const box of all(".occurrence").sort((a, b) => a.dataset.order - b.dataset.order)) {
    clauses.set(box.dataset.task, [...(clauses.get(box.dataset.task) ?? []), box]);
  }

  // Weights are whole numbers of the last decimal place, and may pass 53 bits.
  function numeral(units) {
    const places = Number(root.dataset.decimals);
    const digits = String(units).padStart(places + 1, "0");
    return places ? `${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/\.?0+$/, "") : digits;
  }

  // A link is true while the parts of its clause before it have no true literal.
  function setLinks() {
    for (const boxes of clauses.values()) {
      const last = boxes.at(-1);
      if (literalOf(last) > 0 && buttonOf(last).closest(".link")) {
        buttonOf(last).setAttribute("aria-pressed", !boxes.slice(0, -1).some(isTrue));
      }
    }
  }

  function update() {
    setLinks();
    const taken = new Set(all(".literal").filter((box) => !isTrue(box)));
    const missed = [];
    for (const boxes of clauses.values()) {
      const free = boxes.filter(isTrue);
      if (free.length) taken.add(free.find((box) => "preferred" in box.dataset) ?? free[0]);
      else missed.push(boxes[0].dataset.name);
    }
    let total = 0n;
    for (const box of all(".literal, .occurrence")) {
      const earns = BigInt(box.dataset.earns);
      box.classList.toggle("taken", taken.has(box));
      box.classList.toggle("blocked", box.matches(".occurrence") && !isTrue(box));
      box.lastChild.textContent = taken.has(box) ? `task ${box.dataset.name}: ${numeral(earns)}` : "";
      if (taken.has(box)) total += earns;
    }
    for (const button of buttons.values()) button.lastChild.textContent = `= ${valueOf(button)}`;
    document.getElementById("total").textContent = numeral(total);
    document.getElementById("missed").textContent = missed.length ? `No node is left for ${missed.join(", ")}.` : "";
  }

  function flip(button) {
    if (!button || button.disabled) return;
    button.setAttribute("aria-pressed", !valueOf(button));
    update();
  }

  for (const button of buttons.values()) button.addEventListener("click", () => flip(button));
  document.addEventListener("keydown", (event) => {
    const isDigit = /^[1-9]$/.test(event.key) && !(event.ctrlKey || event.metaKey || event.altKey);
    if (isDigit) flip(buttons.get(Number(event.key)));
  });
  update();
  root.hidden = false;
})();
