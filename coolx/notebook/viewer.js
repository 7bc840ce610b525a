// Puts a viewer in the place of each episode's picture. The types are those of episode.go and viewer.go.
(() => {
  const colours = ["#0072B2", "#D55E00", "#888888"];
  const [up, down] = [[27, 58, 92, 255], [233, 238, 243, 255]];
  const short = (x) => (x == null ? "–" : String(Number(x.toPrecision(4))));
  const bytes = (base64) => Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));

  function add(parent, tag, attributes = {}, text = "") {
    const svg = tag === "svg" || parent instanceof SVGElement;
    const element = svg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return parent.appendChild(element);
  }

  // Each of these draws a part, and returns the function that moves it to a stop of the slider.

  function drawReplicas(parent, episode, packed) {
    const { Replicas: rows, Spins: columns } = packed;
    const [bits, energies] = [bytes(packed.Down), bytes(packed.Energies)];
    const box = add(parent, "div", { style: "flex: 1 1 260px; max-width: 420px" });
    const row = add(box, "div", { style: "display: flex; gap: 4px; height: 256px" });
    const style = "height: 100%; min-width: 0; image-rendering: pixelated; width: ";
    const spins = add(row, "canvas", { width: columns, height: rows, style: style + "80%" }).getContext("2d");
    const bars = add(row, "canvas", { width: 260, height: rows, style: style + "20%" }).getContext("2d");
    const caption = add(box, "div", { style: "opacity: 0.7" });
    const some = (shown, all, what) => (shown < all ? `the first ${shown} of ${all} ${what}` : `${all} ${what}`);
    const text = `Rows: ${some(rows, packed.AllReplicas, "replicas")}, with bars for their energies above the step's lowest. ` +
      `Columns: ${some(columns, packed.AllSpins, "spins")}, dark if up.`;
    return (stop) => {
      const image = spins.createImageData(columns, rows);
      for (let i = 0, bit = stop * rows * columns; i < rows * columns; i++, bit++) {
        image.data.set((bits[bit >> 3] >> (bit & 7)) & 1 ? down : up, 4 * i);
      }
      spins.putImageData(image, 0, 0);
      bars.clearRect(0, 0, 260, rows);
      bars.fillStyle = colours[0];
      for (let r = 0; r < rows; r++) bars.fillRect(0, r, 5 + energies[stop * rows + r], 1);
      const stale = episode.Seen[stop] < episode.Steps[stop];
      caption.textContent = text + (stale ? ` They were last looked at in step ${episode.Seen[stop]}.` : "");
    };
  }

  function drawChart(parent, chart, steps) {
    const [left, right, top, bottom] = [48, 254, 6, 88];
    const box = add(parent, "div", { style: "width: 260px" });
    const heading = add(box, "div", { style: "min-height: 2.6em" });
    add(heading, "b", {}, chart.Title + (chart.Log ? " (log)" : ""));
    const line = add(heading, "div");
    const readings = chart.Curves.map((_, c) => add(line, "span", { style: `color: ${colours[c]}` }));
    const svg = add(box, "svg", { width: 260, height: 104, fill: "currentColor", "font-size": 10 });

    const edge = (curve, side) => curve.Y.map((value, i) => (value == null ? null : value + side * (curve.Spread[i] ?? 0)));
    const values = chart.Curves.flatMap((curve) => [...edge(curve, -1), ...edge(curve, 1)]).filter(Number.isFinite);
    const [low, high, scale] = [Math.min(...values), Math.max(...values), chart.Log ? Math.log : Number];
    const x = (stop) => left + ((right - left) * steps[stop]) / steps.at(-1);
    const y = (value) => bottom - (bottom - top) * (low < high ? (scale(value) - scale(low)) / (scale(high) - scale(low)) : 0.5);
    const points = (series) => series.flatMap((value, i) => (value == null ? [] : [`${x(i)},${y(value)}`]));

    add(svg, "path", { d: `M${left} ${top}V${bottom}H${right}`, fill: "none", stroke: "currentColor", opacity: 0.5 });
    for (const value of new Set([low, high])) add(svg, "text", { x: left - 4, y: y(value) + 3, "text-anchor": "end" }, short(value));
    add(svg, "text", { x: left, y: bottom + 12 }, "0");
    add(svg, "text", { x: right, y: bottom + 12, "text-anchor": "end" }, `step ${steps.at(-1)}`);
    chart.Curves.forEach((curve, c) => {
      const band = [...points(edge(curve, -1)), ...points(edge(curve, 1)).reverse()];
      add(svg, "polygon", { points: band.join(" "), fill: colours[c], opacity: 0.2 });
      add(svg, "polyline", { points: points(curve.Y).join(" "), fill: "none", stroke: colours[c], "stroke-width": 1.5 });
    });
    const cursor = add(svg, "path", { stroke: "currentColor" });
    return (stop) => {
      cursor.setAttribute("d", `M${x(stop)} ${top}V${bottom}`);
      chart.Curves.forEach(({ Label, Y, Spread }, c) => {
        readings[c].textContent = `${Label} ${short(Y[stop])}${Spread[stop] == null ? "" : " ± " + short(Spread[stop])} `;
      });
    };
  }

  for (const picture of document.querySelectorAll("img.coolx-episode:has(+ script)")) {
    const [episode, packed] = JSON.parse(picture.nextElementSibling.textContent);
    const root = add(picture.parentElement, "div", { class: "coolx-viewer", style: "font-size: 12px; line-height: 1.3" });
    const bar = add(root, "div", { style: "display: flex; gap: 12px; align-items: center; margin: 4px 0 10px" });
    const range = { type: "range", min: 0, max: episode.Steps.length - 1, value: 0 };
    // With that attribute JupyterLab leaves the arrow keys to the slider.
    const slider = add(bar, "input", { ...range, "aria-label": "Step", "data-lm-suppress-shortcuts": true, style: "width: 300px" });
    const position = add(bar, "b", { style: "min-width: 5em" });
    add(bar, "span", {}, episode.Summary + ".");
    const body = add(root, "div", { style: "display: flex; flex-wrap: wrap; gap: 16px" });
    const parts = [drawReplicas(body, episode, packed)];
    const charts = add(body, "div", { style: "flex: 2 1 540px; display: flex; flex-wrap: wrap; gap: 8px 16px; align-content: start" });
    parts.push(...episode.Charts.map((chart) => drawChart(charts, chart, episode.Steps)));
    slider.oninput = () => {
      position.textContent = `Step ${episode.Steps[slider.valueAsNumber]}`;
      for (const move of parts) move(slider.valueAsNumber);
    };
    slider.oninput();
    picture.remove();
  }
})();
