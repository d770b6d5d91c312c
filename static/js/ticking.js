// What the tables with a check box in each row share.

/** Storage may be full or forbidden, which only costs the ticks of other pages. */
export function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key));
  } catch {
    return null;
  }
}

export function remember(key, value) {
  try {
    sessionStorage.removeItem(key); // or an older choice would stand if this one does not fit
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    console.warn("The choice of samples will not outlive this page");
  }
}

/** Ticks the boxes whose ids are in `chosen`, sets the box of the whole page, and returns how many are ticked. */
export function showTicks(boxes, pageBox, chosen) {
  for (const box of boxes) box.checked = chosen.has(Number(box.value));
  const here = boxes.filter((box) => box.checked).length;
  if (pageBox) Object.assign(pageBox, { checked: here === boxes.length, indeterminate: here > 0 && here < boxes.length });
  return here;
}

/** The boxes that a click concerns: with Shift, all from the one clicked last. */
export function clickedRun(boxes, { target, shiftKey }, last) {
  const ends = [boxes.indexOf(shiftKey && boxes.includes(last) ? last : target), boxes.indexOf(target)];
  return boxes.slice(Math.min(...ends), Math.max(...ends) + 1);
}
