// Buttons that save a Plotly figure as PNG or SVG. The screens and the report share them.

// Streamlit's theme lives in the template, so replacing that turns a dark figure into one for white paper.
const PAPER = {
  layout: {
    font: { color: "#1f2933", family: "Helvetica, Arial, sans-serif" },
    paper_bgcolor: "white",
    plot_bgcolor: "white",
    xaxis: { showgrid: false },
  },
};

/**
 * The figure as it stands, zoom included, without an animation's controls.
 * @param {any} plot @param {string} format @param {string} name
 */
async function savePicture(plot, format, name) {
  const layout = { ...plot.layout, template: PAPER, sliders: [], updatemenus: [] };
  const size = { width: plot.clientWidth, height: plot.clientHeight, scale: format === "png" ? 2 : 1 };
  const link = document.createElement("a");
  link.href = await /** @type {any} */ (window).Plotly.toImage({ data: plot.data, layout }, { format, ...size });
  link.download = `${name}.${format}`;
  link.click();
}

/**
 * The buttons go in `parentElement`, and save the figure in the box around it. `data` is the file's name.
 * @param { {parentElement: HTMLElement | ShadowRoot, data: string} } component The report's template reads doubled braces.
 */
function mount({ parentElement, data: name }) {
  const host = parentElement instanceof ShadowRoot ? parentElement.host : parentElement;
  const box = host.closest('figure, [class*="st-key-figure_"]');
  const row = document.createElement("div");
  row.className = "pictures";
  for (const format of ["png", "svg"]) {
    const button = document.createElement("button");
    button.textContent = `↓ ${format.toUpperCase()}`;
    button.title = button.ariaLabel = `Download this figure as ${format.toUpperCase()}`;
    button.addEventListener("click", () => {
      const plot = [...(box?.querySelectorAll(".js-plotly-plot") ?? [])].at(-1); // a map comes after the chart that loads Plotly
      if (plot && "data" in plot) savePicture(plot, format, name);
    });
    row.append(button);
  }
  parentElement.querySelector(".pictures")?.remove();
  parentElement.append(row);
}
