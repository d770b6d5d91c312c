// Typing a vessel's number fills in its mass and volume from the register.
import { asText } from "./dom.js";

const same = (a, b) => String(a).trim().toLowerCase() === String(b).trim().toLowerCase();

/** The cells to write after `changes`. Figures that came with the number, as in a paste, are left alone. */
export function vesselCells(columns, register, changes, rows) {
  return changes.flatMap(({ x, y, value, oldValue }) => {
    const { tare, fills } = columns[x] ?? {};
    if (!tare || same(value, oldValue)) return [];
    const [vessel, former] = [value, oldValue].map((number) => register.find((item) => item.kind === tare && same(item.number, number)));
    return Object.entries(fills ?? {}).flatMap(([figure, key]) => {
      const target = columns.findIndex((column) => column.key === key);
      if (target < 0 || changes.some((other) => Number(other.x) === target && other.y === y && other.value)) return [];
      if (vessel) return [{ x: target, y, value: asText(vessel[figure]) }];
      // The former vessel's mass must not pass for that of one which is not in the register.
      return former && rows[y][target] === asText(former[figure]) ? [{ x: target, y, value: "" }] : [];
    });
  });
}
