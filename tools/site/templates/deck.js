const SMALLEST_TEXT = 24; // pixels; less cannot be read from the back of a room
const SMALLEST_FIGURE = 380; // pixels of height, unless the figure already spans the slide
const SMALLEST_SCALE = 0.9; // of a figure, at which its labels can still be read
const WORTH_MOVING = 1.1; // how much larger a figure must get for its words to move beside it

window.MathJax = {
  options: { enableMenu: false },
  startup: { typeset: false },
  svg: { fontCache: "local" },
};

// A picture's size here over its size in the lesson, which for a sharp one is less than its pixels.
function scaleOf({ clientWidth, clientHeight, naturalWidth, naturalHeight, dataset }) {
  const drawnWidth = Math.min(clientWidth, (clientHeight * naturalWidth) / naturalHeight);
  return drawnWidth / (dataset.width || naturalWidth);
}

function isCramped(picture) {
  const spanning = (picture.clientWidth * picture.naturalHeight) / picture.naturalWidth;
  const low = picture.clientHeight < Math.min(SMALLEST_FIGURE, spanning) - 1;
  return low || scaleOf(picture) < SMALLEST_SCALE;
}

// What would be cut off, or too small for a lecture room. The preview and the tests ask this too.
function faults(body) {
  const parts = [...body.children];
  const needed = parts.at(-1)?.getBoundingClientRect().bottom - body.getBoundingClientRect().bottom;
  const wide = [...body.querySelectorAll("table, pre, mjx-container")].some(
    (part) => Math.max(part.scrollWidth, part.offsetWidth) > part.closest(".part").clientWidth + 2,
  );
  const games = [...body.querySelectorAll(".sign-game")];
  const found = {
    "too tall": needed > 2 || body.scrollHeight > body.clientHeight + 2,
    "too wide": wide || body.scrollWidth > body.clientWidth + 2,
    "small figure":
      [...body.querySelectorAll(".figure img")].some(isCramped) ||
      games.some((game) => game.clientHeight < SMALLEST_FIGURE),
    "a formula is not drawn": body.parentElement.querySelector(".math:not(:has(svg)), [data-mjx-error]"),
  };
  return Object.keys(found).filter((fault) => found[fault]);
}

// A tall figure is larger with its words beside it than below it.
function arrange(body) {
  const [picture, ...others] = body.querySelectorAll(".figure img");
  if (!picture || others.length || body.querySelector("pre, table")) return;
  const above = scaleOf(picture);
  body.classList.add("beside");
  if (scaleOf(picture) < WORTH_MOVING * above || faults(body).length) body.classList.remove("beside");
}

// Fonts differ between machines, so a full slide's text shrinks a little, here and now.
function fit(body) {
  let size = parseFloat(getComputedStyle(body).fontSize);
  while (faults(body).length && size > SMALLEST_TEXT) {
    size -= 1;
    body.style.fontSize = `${size}px`;
  }
}

async function drawFormulas() {
  const packed = Uint8Array.from(atob(document.getElementById("mathjax").text), (byte) => byte.charCodeAt());
  if (!packed.length) return;
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const text = await new Response(unpacked).text();
  document.head.append(Object.assign(document.createElement("script"), { text }));
  await MathJax.startup.promise;
  await MathJax.typesetPromise(document.querySelectorAll(".math"));
  // The speaker's view lacks the style that hides each formula's copy for screen readers.
  document.querySelectorAll("aside mjx-assistive-mml").forEach((copy) => copy.remove());
}

function toggleNotes() {
  Reveal.configure({ showNotes: !Reveal.getConfig().showNotes });
  Reveal.layout();
}

// A control that was used with the mouse gives the keys back, so that a clicker turns the slide.
addEventListener("click", ({ detail, target }) => detail && !target.matches("select") && document.activeElement.blur());
addEventListener("change", ({ target }) => target.matches("select:hover") && target.blur());

addEventListener("load", async () => {
  const sections = [...document.querySelectorAll("section")];
  sections.forEach((section) => (section.style.display = "block")); // to be measured
  await drawFormulas();
  await Promise.all([...document.images].map((picture) => picture.decode()));
  document.querySelectorAll(".body").forEach(arrange);
  document.querySelectorAll(".body").forEach(fit);
  sections.forEach((section) => (section.style.display = ""));
  await Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0.02,
    maxScale: 4,
    center: false,
    controls: false,
    hash: true,
    slideNumber: "c/t",
    transition: "none",
    scrollActivationWidth: null,
    pdfSeparateFragments: false,
    plugins: [RevealNotes],
    keyboard: { 78: toggleNotes }, // N
  });
});
