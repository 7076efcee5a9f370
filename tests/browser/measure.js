// Measures the report as it is laid out. The checks are in `run`.
(() => {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const box = (element) => element.getBoundingClientRect();

  const luminance = (colour) => {
    const [red, green, blue] = colour.match(/[\d.]+/g).map((byte) => {
      const part = byte / 255;
      return part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4;
    });
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  };
  const background = luminance(getComputedStyle(document.body).backgroundColor);
  const contrast = (colour) => {
    const ratio = (luminance(colour) + 0.05) / (background + 0.05);
    return Math.max(ratio, 1 / ratio);
  };

  const isClipped = (part) => {
    const [inner, outer] = [box(part), box(part.closest("svg"))];
    return inner.left < outer.left || inner.right > outer.right || inner.top < outer.top || inner.bottom > outer.bottom;
  };

  for (const fold of all("details")) fold.open = true;
  const labels = all(".plot text");
  const figures = all("figure", document.querySelector(".plots"));
  const curve = figures[0].querySelector(".plot .bound");
  const runs = all(".plot .run", figures[0]);
  return {
    overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
    scrollingTables: all(".table").filter((table) => table.scrollWidth > table.clientWidth).length,
    budgetStyles: Math.max(
      ...all(".plot").map((plot) => new Set(all(".budget", plot).map((line) => getComputedStyle(line).strokeDasharray)).size),
    ),
    background,
    leastContrast: Math.min(
      ...all("main :is(p, td, th, span, code, li, summary)").map((text) => contrast(getComputedStyle(text).color)),
      ...labels.map((label) => contrast(getComputedStyle(label).fill)),
    ),
    plotsInARow: figures.filter((figure) => box(figure).top === box(figures[0]).top).length,
    smallestLabel: Math.min(...labels.map((label) => parseFloat(getComputedStyle(label).fontSize) * label.getScreenCTM().a)),
    clipped: all(".plot > *").filter(isClipped).length,
    runs: runs.length,
    runsOffTheCurve: runs.filter((run) => !curve.isPointInStroke(new DOMPoint(run.cx.baseVal.value, run.cy.baseVal.value))).length,
    entries: all("h2 > code").length,
    circuits: all(".circuit svg").filter((drawing) => box(drawing).width > 100).length,
    activeElements: all("script, img, iframe, a, link").length,
    text: document.body.innerText,
  };
})();
