// The two games. The tests compare their answers with the package's.
(() => {
  const SVG = "http://www.w3.org/2000/svg";

  // Children that are strings become text, never HTML.
  function fill(made, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.append(...children);
    return made;
  }
  const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
  const svg = (tag, attributes, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);
  const button = (attributes, onclick, ...children) =>
    Object.assign(html("button", { type: "button", ...attributes }, ...children), { onclick });

  const pairsOf = (nodes) => nodes.flatMap((i, place) => nodes.slice(place + 1).map((j) => [i, j]));
  const trianglesOf = (nodes) =>
    nodes.flatMap((i, place) => pairsOf(nodes.slice(place + 1)).map((pair) => [i, ...pair]));
  const unbalanced = (nodes, weights) =>
    trianglesOf(nodes).filter(([i, j, k]) => weights[i][j] * weights[j][k] * weights[i][k] < 0);

  // Lesson 2: five invented stocks, every pair joined, and a sign to flip on each edge.
  function signGame(game) {
    const NAMES = [..."ABCDE"];
    const NEGATIVE_AT_FIRST = ["AC", "AD", "BC", "BD", "BE", "CD"]; // two flips from balance
    const nodes = [...NAMES.keys()];
    const nameOf = (group, between = "") => group.map((node) => NAMES[node]).join(between);
    const at = nodes.map((node) => {
      const angle = (2 * Math.PI * node) / nodes.length;
      return [50 + 44 * Math.sin(angle), 54 - 44 * Math.cos(angle)];
    });
    const place = ([x, y]) => `left: ${x}%; top: ${y}%`;
    const signs = nodes.map(() => nodes.map(() => 1));
    const set = ([i, j], sign) => (signs[i][j] = signs[j][i] = sign);

    const edges = pairsOf(nodes).map((pair) => {
      const [[x1, y1], [x2, y2]] = pair.map((node) => at[node]);
      const style = place([(x1 + x2) / 2, (y1 + y2) / 2]);
      const flip = () => {
        set(pair, -signs[pair[0]][pair[1]]);
        draw();
      };
      const sign = button({ style, "data-pair": nameOf(pair) }, flip);
      return { pair, sign, line: svg("line", { x1, y1, x2, y2 }) };
    });
    const stocks = nodes.map((node) => html("b", { style: place(at[node]) }, NAMES[node]));
    const shaded = svg("polygon", {});
    const verdict = html("div", { class: "verdict", "aria-live": "polite" });

    function draw() {
      for (const { pair, sign, line } of edges) {
        const kind = signs[pair[0]][pair[1]] > 0 ? "positive" : "negative";
        line.setAttribute("class", kind);
        sign.className = kind;
        sign.setAttribute("aria-label", `${nameOf(pair, " and ")}: ${kind}`);
        sign.textContent = kind === "positive" ? "+" : "−";
      }
      const broken = unbalanced(nodes, signs);
      const factions = [1, -1].map((sign) => nodes.filter((node) => signs[0][node] === sign));
      stocks.forEach((stock, node) => {
        stock.className = broken.length ? "" : signs[0][node] > 0 ? "first" : "second";
      });
      shaded.setAttribute("points", (broken[0] || []).map((node) => at[node]).join(" "));
      let [headline, detail] = ["Balanced: one faction.", "All five move together."];
      if (broken.length) {
        headline = `No factions: ${broken.length} of ${trianglesOf(nodes).length} triangles are unbalanced.`;
        detail = `They are ${broken.map((each) => nameOf(each)).join(", ")}. The first is shaded.`;
      } else if (factions[1].length) {
        headline = "Balanced: two factions.";
        detail = `${nameOf(factions[0], ", ")} against ${nameOf(factions[1], ", ")}.`;
      }
      verdict.replaceChildren(html("p", {}, html("b", {}, headline)), html("p", {}, detail));
    }

    function reset(signOf) {
      for (const { pair } of edges) set(pair, signOf(pair));
      draw();
    }

    const start = () => reset((pair) => (NEGATIVE_AT_FIRST.includes(nameOf(pair)) ? -1 : 1));
    const lines = svg("svg", { viewBox: "0 0 100 100" }, shaded, ...edges.map(({ line }) => line));
    game.replaceChildren(
      html("div", { class: "board" }, lines, ...stocks, ...edges.map(({ sign }) => sign)),
      html(
        "div",
        { class: "panel" },
        html("p", {}, "Five invented stocks. Press a sign to flip it. Can you balance every triangle?"),
        verdict,
        html(
          "div",
          { class: "choices" },
          button({}, start, "Start again"),
          button({}, () => reset(() => (Math.random() < 0.5 ? -1 : 1)), "Shuffle"),
          button({}, () => reset(() => 1), "All +"),
        ),
      ),
    );
    game.addEventListener("keydown", (event) => {
      if (event.key === " ") event.stopPropagation(); // or the slide would turn
    });
    start();
  }

  // The front page: a real network from module_game.py, whose stocks stand in two arcs.
  function moduleGame(game) {
    const data = JSON.parse(game.querySelector("script").textContent);
    const { names, weights, sigma } = data;
    const nodes = [...names.keys()];
    const rows = Math.ceil(nodes.length / 2);
    const at = nodes.map((node) => {
      const y = (100 * ((node % rows) + 0.5)) / rows;
      const reach = 9 + 14 * Math.sin((Math.PI * y) / 100);
      return [node < rows ? 50 - reach : 50 + reach, y];
    });
    const isStrong = ([i, j]) => Math.abs(weights[i][j]) >= sigma;
    const faultsOf = (group) => pairsOf(group).filter((pair) => !isStrong(pair));
    const isModule = (group) => !faultsOf(group).length && !unbalanced(group, weights).length;
    const listed = (group) => new Intl.ListFormat("en-GB").format(group.map((node) => names[node]));
    let [picked, view] = [[], "yours"];
    const seen = new Set();

    const edges = pairsOf(nodes).map((pair) => {
      const [from, to] = pair.map((node) => at[node]);
      const bend = [0, 1].map((axis) => 0.3 * (from[axis] + to[axis]) + 20); // towards the middle
      return { pair, line: svg("path", { d: `M${from} Q${bend} ${to}` }) };
    });
    const stocks = nodes.map((node) => {
      const [x, y] = at[node];
      const side = node < rows ? `right: ${100 - x}%` : `left: ${x}%`;
      const toggle = () => {
        const group = shown();
        pick(group.includes(node) ? group.filter((each) => each !== node) : [...group, node]);
      };
      const stock = button({ style: `${side}; top: ${y}%`, title: data.industries[node] }, toggle, names[node]);
      stock.onpointerenter = ({ pointerType }) => pointerType === "mouse" && drawEdges(node);
      stock.onpointerleave = () => drawEdges();
      return stock;
    });
    const LABELS = { yours: "Yours", heuristic: "Heuristic's", proved: "Proved largest" };
    const views = Object.keys(LABELS).map((name) => button({ "data-view": name }, () => show(name)));
    const verdict = html("p", { class: "verdict", "aria-live": "polite" });
    const shown = () => (view === "yours" ? picked : data[view]);

    function drawEdges(pointed) {
      for (const { pair, line } of edges) {
        const inside = pair.every((node) => shown().includes(node));
        const touched = pair.includes(pointed) || (shown().length === 1 && pair.includes(shown()[0]));
        let kind = inside ? "missing" : "absent";
        if (isStrong(pair)) kind = inside ? "inside" : touched ? "touched" : "";
        line.setAttribute("class", kind);
        if (inside || touched) lines.append(line); // on top of the others
      }
    }

    function judge(group, canJoin) {
      const [weak] = faultsOf(group);
      if (weak) {
        const weight = weights[weak[0]][weak[1]];
        const why = weight ? `correlate at only ${Math.trunc(1000 * weight) / 1000}` : "have no significant correlation";
        return `Not a module: ${listed(weak)} ${why}.`;
      }
      if (!isModule(group)) return `Not a module: ${listed(unbalanced(group, weights)[0])} are unbalanced.`;
      if (!group.length) return "Pick as many companies as you can, with a line between every pair.";
      if (group.length < 3) return `${group.length} picked. The bright ones are linked to all that you have.`;
      if (group.length === data.proved.length) return `These ${group.length} are a module, and none is larger. You found it!`;
      const next = canJoin.length ? "Can you pick a larger one? Any bright company could join." : "Nothing can join it, yet a larger one exists. Try a swap.";
      return `These ${group.length} are a module. ${next}`;
    }

    function pick(group) {
      picked = group;
      show("yours");
    }

    function show(name) {
      view = name;
      seen.add(name);
      const group = shown();
      const canJoin = nodes.filter((node) => !group.includes(node) && isModule([...group, node]));
      stocks.forEach((stock, node) => {
        stock.setAttribute("aria-pressed", group.includes(node));
        stock.className = group.includes(node) || canJoin.includes(node) ? "" : "out";
      });
      for (const each of views) {
        const { view: its } = each.dataset;
        const size = its === "yours" ? picked.length : seen.has(its) ? data[its].length : "?";
        each.textContent = `${LABELS[its]}: ${size}`;
        each.setAttribute("aria-pressed", its === view);
      }
      verdict.textContent = {
        yours: judge(picked, canJoin),
        heuristic: `The paper's fast heuristic finds these ${group.length}. It cannot tell whether more is possible.`,
        proved: `The exact search finds these ${group.length}, and proves that this network holds no larger module.`,
      }[view];
      drawEdges();
    }

    const lines = svg("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" }, ...edges.map(({ line }) => line));
    const clear = button({}, () => pick([]), "Clear");
    game.append(html("div", { class: "board" }, lines, ...stocks), verdict, html("div", { class: "choices" }, ...views, clear));

    // The game opens on the tightest module of three, as an example.
    const weakest = (group) => Math.min(...pairsOf(group).map(([i, j]) => Math.abs(weights[i][j])));
    pick(trianglesOf(nodes).filter(isModule).sort((a, b) => weakest(b) - weakest(a))[0]);
  }

  addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll(".sign-game").forEach(signGame);
    document.querySelectorAll(".module-game").forEach(moduleGame);
  });
})();
