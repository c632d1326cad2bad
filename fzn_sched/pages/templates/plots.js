// Draw each plot as it comes near the window, so that a page with hundreds of them opens at once.
const config = {
  responsive: true,
  displaylogo: false,
  modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
};

function draw(element) {
  const source = element.querySelector("script");
  if (!source) return;
  const figure = JSON.parse(source.textContent);
  source.remove();
  Plotly.newPlot(element, figure.data, figure.layout, config).then(() => element.classList.add("drawn"));
}

const plots = document.querySelectorAll(".plot");
const observer = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => draw(entry.target)),
  { rootMargin: "800px" },
);
plots.forEach((element) => observer.observe(element));
addEventListener("beforeprint", () => plots.forEach(draw));
