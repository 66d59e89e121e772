// The search box. It hides the beams that do not match: their rows, their cards, and any group left empty.
const box = document.getElementById("search");
const count = document.querySelector("search output");

// Without accents or case. Marks of punctuation go too, so that "vc1r" finds "VC-1R".
const plain = (text) => text.normalize("NFKD").toLowerCase().replace(/[^\p{L}\p{N}\s]/gu, "");

// Each group is a heading, a table and a list of cards, with a row for each card.
const groups = [...document.querySelectorAll(".cards")].map((list) => {
  const table = list.previousElementSibling;
  const rows = table.querySelectorAll("tbody tr");
  const beams = [...list.children].map((card, index) => (
    { card, row: rows[index], words: plain(card.querySelector("h4").textContent) }
  ));
  return { parts: [table.previousElementSibling, table, list], beams };
});

function show(elements, matches) {
  for (const element of elements) element.classList.toggle("unmatched", !matches);
}

function filter() {
  const asked = plain(box.value).split(/\s+/);
  let found = 0;
  for (const { parts, beams } of groups) {
    const before = found;
    for (const { card, row, words } of beams) {
      const matches = asked.every((word) => words.includes(word));
      show([card, row], matches);
      found += matches;
    }
    show(parts, found > before);
  }
  count.value = count.dataset.count.replace("#", found);
  document.body.classList.toggle("searching", box.value !== "");
}

box.addEventListener("input", () => {
  filter();
  const first = groups.find(({ parts }) => !parts[0].matches(".unmatched"));
  first?.parts[0].scrollIntoView();
});

box.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  document.querySelector(".card:not(.unmatched) a")?.click();
});

// A link to something that the search hides ends the search.
function reveal(hash) {
  const target = document.getElementById(decodeURIComponent(hash.slice(1)));
  if (!target?.matches(".unmatched")) return;
  box.value = "";
  filter();
  target.scrollIntoView();
}
addEventListener("click", (event) => reveal(event.target.closest("a")?.hash ?? ""));
addEventListener("hashchange", () => reveal(location.hash));

box.parentElement.hidden = !groups.length;
filter();
