// A lesson's explorer. It shows the picture that frames.py drew for the controls' values.
addEventListener("DOMContentLoaded", () => {
  for (const explorer of document.querySelectorAll(".frames")) {
    const { controls, sources } = JSON.parse(explorer.querySelector("script").textContent);
    const inputs = [...explorer.querySelectorAll("input, select")];
    const picture = explorer.querySelector("img");
    const fault = Object.assign(document.createElement("p"), { hidden: true, role: "alert" });
    fault.textContent = "The picture for these values could not be loaded.";
    picture.before(fault);

    const positions = () =>
      inputs.map((input) => Number(input.type === "checkbox" ? input.checked : input.value));
    const sourceAt = (places) =>
      sources[places.reduce((frame, place, k) => frame * controls[k].values.length + place, 0)];

    // The numbers change when the picture does, so that they never describe another picture.
    function label() {
      const values = positions().map((place, k) => controls[k].values[place]);
      inputs.forEach((input, k) => {
        if (input.type !== "range") return;
        input.nextElementSibling.textContent = values[k];
        input.setAttribute("aria-valuetext", values[k]);
      });
      const settings = values.map((value, k) => `${controls[k].label} = ${value}`);
      picture.alt = `The explorer's picture for ${settings.join(", ")}`;
    }

    // The frames one step away are fetched ahead, so that a slider does not wait for a web server.
    function fetchNeighbours(moved) {
      for (const step of [-1, 1]) {
        const places = positions();
        places[moved] += step;
        if (places[moved] in controls[moved].values) new Image().src = sourceAt(places);
      }
    }

    picture.onload = picture.onerror = ({ type }) => {
      fault.hidden = type === "load";
      picture.style.visibility = fault.hidden ? "" : "hidden";
      label();
    };
    explorer.addEventListener("input", ({ target }) => {
      picture.src = sourceAt(positions());
      fetchNeighbours(inputs.indexOf(target));
    });
    explorer.addEventListener("keydown", (event) => {
      if (event.key.startsWith("Arrow")) event.stopPropagation(); // or the page or slide would turn
    });
    label();
  }
});
