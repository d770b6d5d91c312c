// Moving over a table of check boxes, and ticking runs of them. The table is one stop for Tab.
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1], PageUp: [-15, 0], PageDown: [15, 0], Home: [0, -99], End: [0, 99] };

/** `set(boxes, on)` stores ticks. The first column, the heading and the rows of groups stand for many cells. */
export function steer(table, set) {
  let last;
  const layout = () => [...table.rows].map((row) => [...row.querySelectorAll("input")]).filter((row) => row.length);
  const level = (box) => box.closest("thead, .group")?.tagName;

  function place(rows, box) {
    const row = rows.findIndex((boxes) => boxes.includes(box));
    return [row, rows[row].indexOf(box)];
  }

  /** The rectangle between two boxes, without those that would tick cells outside it. */
  function between(from, to) {
    const rows = layout();
    const [[r1, c1], [r2, c2]] = [place(rows, from), place(rows, to)];
    if (level(from) === "THEAD" && r1 !== r2) return [];
    const left = c1 ? Math.max(Math.min(c1, c2), 1) : 0;
    const run = rows.slice(Math.min(r1, r2), Math.max(r1, r2) + 1);
    return run.flatMap((boxes) => boxes.slice(left, Math.max(c1, c2) + 1)).filter((box) => level(box) === level(from));
  }

  table.addEventListener("focusin", ({ target }) => {
    if (!target.matches("input")) return;
    for (const box of table.querySelectorAll("input[tabindex='0']")) box.tabIndex = -1;
    target.tabIndex = 0;
  });

  // Shift on a label would select text and leave its box alone.
  table.addEventListener("mousedown", (event) => event.shiftKey && event.preventDefault());

  table.addEventListener("click", ({ target, shiftKey }) => {
    if (!target.matches("input")) return;
    set([target, ...(shiftKey && last?.isConnected ? between(target, last) : [])], target.checked);
    last = target;
    target.focus();
  });

  table.addEventListener("keydown", (event) => {
    const step = STEPS[event.key];
    if (!step || event.altKey || !event.target.matches("input")) return;
    event.preventDefault();
    const rows = layout();
    const [row, column] = place(rows, event.target);
    const within = (value, count) => Math.min(Math.max(value, 0), count - 1);
    const at = (index) => rows[within(index, rows.length)][within(column + step[1], rows[0].length)];
    let next = at(row + step[0]);
    if (event.shiftKey) {
      if (!level(event.target) && level(next) === "TR") next = at(place(rows, next)[0] + Math.sign(step[0]));
      set(between(event.target, next), event.target.checked);
    }
    next.focus();
  });
}
