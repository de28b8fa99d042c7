// The front page's explorer. It only shows EXPLORER, which explorer.py writes into markets.js.
(() => {
  const MANY_MEMBERS = 200; // beyond this the dots are smaller
  const MANY_YEARS = 14; // beyond this a phone labels every second year
  const UNLABELLED = "No label stored";

  const byId = (id) => document.getElementById(id);
  const controls = { market: byId("market"), year: byId("year"), sigma: byId("sigma") };
  const count = (number) => number.toLocaleString("en");
  const capital = (text) => text[0].toUpperCase() + text.slice(1);
  const sizeOf = (factions) => factions.flat().length;

  // Children that are strings become text, never HTML.
  function element(tag, className, ...children) {
    const made = document.createElement(tag);
    made.className = className;
    made.append(...children);
    return made;
  }

  function view() {
    const market = EXPLORER.markets[controls.market.value];
    const year = controls.year.value;
    const step = Number(controls.sigma.value);
    const results = market.years[year];
    const [exact, paper] = [results.exact[step], results.paper[step]];
    return { market, year, step, sigma: EXPLORER.sigmas[step], results, exact, paper };
  }

  function drawYears({ market, year, step }) {
    const years = Object.entries(market.years);
    const tallest = Math.max(1, ...years.map(([, results]) => sizeOf(results.exact[step])));
    const bar = (className, factions) => {
      const made = element("div", className);
      made.style.height = `${(100 * sizeOf(factions)) / tallest}%`;
      return made;
    };
    const columns = years.map(([each, { exact, paper }]) => {
      const column = element(
        "div",
        each === year ? "chosen" : "",
        element("div", "size", String(sizeOf(exact[step]))),
        element("div", "bars", bar("bar", exact[step]), bar("bar heuristic", paper[step])),
        element("div", "long", each),
        element("div", "short", `’${each.slice(2)}`),
      );
      column.onclick = () => {
        controls.year.value = each;
        draw();
      };
      return column;
    });
    byId("years").className = years.length > MANY_YEARS ? "many" : "";
    byId("years").replaceChildren(...columns);
  }

  function finding({ market, year, sigma, results, exact, paper }) {
    const [best, found] = [sizeOf(exact), sizeOf(paper)];
    const among = `Among ${count(results.n)} ${market.noun} in ${year}`;
    if (!best) return `${among}, no three form a module at σ = ${sigma}.`;
    const largest = `${among}, the largest module at σ = ${sigma} has ${count(best)}`;
    const split = exact[1].length ? `, in factions of ${exact[0].length} and ${exact[1].length}` : "";
    let verdict = `The heuristic falls ${count(best - found)} short.`;
    if (found === best) {
      const members = new Set(exact.flat());
      const same = paper.flat().every((stock) => members.has(stock));
      verdict = `The heuristic finds ${same ? "the same one" : "another of that size"}.`;
    }
    const industries = exact.flat().map((stock) => market.stocks[stock][2]).filter(Boolean);
    const tally = (industry) => industries.filter((each) => each === industry).length;
    const common = [...new Set(industries)].find((industry) => 2 * tally(industry) > best);
    const who = common ? ` The label “${common}” covers ${tally(common)} of them.` : "";
    return `${largest}${split}.${who} ${verdict}`;
  }

  function firmness({ sigma, results, exact }) {
    const meaning = "“Proved” says that this year's network holds no larger module. Others may tie with it.";
    if (sigma !== EXPLORER.paperSigma || !sizeOf(exact)) return meaning;
    return (
      `How firm is it? Of these ${sizeOf(exact)}, ${results.onRanks} still form a module on rank` +
      ` correlations, and ${results.calm} do without their own five wildest days. ${meaning}`
    );
  }

  function drawModules({ market, exact, paper }) {
    const sectorOf = (stock) => market.stocks[stock][3] || UNLABELLED;
    const everyone = [...new Set([...exact.flat(), ...paper.flat()])];
    const sizes = new Map();
    everyone.map(sectorOf).forEach((sector) => sizes.set(sector, (sizes.get(sector) || 0) + 1));
    if (sizes.has(UNLABELLED)) sizes.set(UNLABELLED, 0); // to come last
    const sectors = [...sizes.keys()].sort((a, b) => sizes.get(b) - sizes.get(a));

    function dots(sector, factions, other) {
      const [inOther, opposed] = [new Set(other.flat()), new Set(factions[1])];
      const stocks = factions.flat().filter((stock) => sectorOf(stock) === sector);
      stocks.sort((a, b) => inOther.has(b) - inOther.has(a) || a - b);
      return stocks.map((stock) => {
        const dot = element("i", "dot");
        dot.classList.toggle("alone", !inOther.has(stock));
        dot.classList.toggle("opposed", opposed.has(stock));
        dot.style.color = market.colours[sector] || market.otherColour;
        dot.dataset.tip = [...new Set(market.stocks[stock].slice(0, 3))].filter(Boolean).join(" · ");
        return dot;
      });
    }

    const heading = (factions, words) =>
      element("th", "", element("b", "", count(sizeOf(factions))), words);
    const head = [element("th", ""), heading(exact, "proved largest"), heading(paper, "the heuristic's")];
    const rows = sectors.map((sector) =>
      element(
        "tr",
        "",
        element("th", "", sector),
        element("td", "exact", ...dots(sector, exact, paper)),
        element("td", "paper", ...dots(sector, paper, exact)),
      ),
    );
    byId("modules").className = sizeOf(exact) > MANY_MEMBERS ? "large" : "";
    byId("modules").replaceChildren(
      element("thead", "", element("tr", "", ...head)),
      element("tbody", "", ...rows),
    );

    const key = (kind, words) => element("span", "", element("i", `dot ${kind}`), ` ${words}`);
    const keys = [key("", "in both"), key("alone", "in this one only")];
    if (exact[1].length || paper[1].length) keys.push(key("opposed", "in the smaller faction"));
    byId("key").replaceChildren(...keys, element("span", "", "Point at a dot, or tap it, for its name."));
  }

  function listMembers({ market, exact, paper }) {
    const row = (tag, texts) => element("tr", "", ...texts.map((text) => element(tag, "", text)));
    const side = (factions, stock) => ["A", "B"].find((_, k) => factions[k].includes(stock)) || "";
    const rows = [...new Set([...exact.flat(), ...paper.flat()])].map((stock) =>
      row("td", [...market.stocks[stock].slice(0, 3), side(exact, stock), side(paper, stock)]),
    );
    const head = row("th", ["Code", "Name", "Industry", "Faction, proved", "Faction, heuristic"]);
    byId("members").replaceChildren(head, ...rows);
  }

  function draw() {
    const shown = view();
    byId("year-shown").textContent = shown.year;
    byId("sigma-shown").textContent = `= ${shown.sigma}`;
    controls.sigma.setAttribute("aria-valuetext", shown.sigma);
    byId("finding").textContent = finding(shown);
    byId("firmness").textContent = firmness(shown);
    byId("chance").textContent = shown.sigma === EXPLORER.paperSigma ? shown.results.chance : "";
    byId("limits").textContent = shown.market.limits;
    byId("labels").textContent = shown.market.labels;
    byId("tip").hidden = true;
    drawYears(shown);
    drawModules(shown);
    if (byId("members").parentElement.open) listMembers(shown);
  }

  // A year that the new market lacks becomes its nearest one.
  function chooseMarket(year) {
    const years = Object.keys(EXPLORER.markets[controls.market.value].years);
    Object.assign(controls.year, { min: years[0], max: years.at(-1), value: year });
    draw();
  }

  function showTip(target) {
    const tip = byId("tip");
    tip.hidden = !target?.dataset.tip;
    if (tip.hidden) return;
    tip.textContent = target.dataset.tip;
    const dot = target.getBoundingClientRect();
    const room = document.documentElement.clientWidth - tip.offsetWidth - 4;
    tip.style.left = `${Math.max(4, Math.min(dot.left - tip.offsetWidth / 2, room))}px`;
    tip.style.top = `${dot.top - tip.offsetHeight - 8}px`;
  }

  for (const [name, market] of Object.entries(EXPLORER.markets)) {
    controls.market.add(new Option(capital(market.title), name));
  }
  controls.market.value = EXPLORER.first.market;
  controls.sigma.max = EXPLORER.sigmas.length - 1;
  controls.sigma.value = EXPLORER.sigmas.indexOf(EXPLORER.first.sigma);
  controls.market.onchange = () => chooseMarket(controls.year.value);
  controls.year.oninput = controls.sigma.oninput = draw;
  byId("members").parentElement.ontoggle = draw;
  document.addEventListener("pointerover", (event) => showTip(event.target));
  // Scrolling moves the dots under a resting pointer, so the tip follows whichever is there now.
  document.addEventListener("scroll", () => showTip(document.querySelector("[data-tip]:hover")));
  chooseMarket(EXPLORER.first.year);
})();
