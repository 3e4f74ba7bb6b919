// Finding rooms, people and events by the words of their names.

// Letters that Unicode does not take apart into a plain one and an accent.
const PLAIN = { ł: "l", ø: "o", ı: "i", đ: "d", ð: "d", ħ: "h", ŧ: "t", ŋ: "n", ə: "e", ß: "ss", æ: "ae", œ: "oe", þ: "th", ς: "σ" };
const folded = (text) =>
  text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replace(/[^\0-\x7f]/g, (letter) => PLAIN[letter] ?? letter);

// Each word between spaces, so that " 7 " is found in "Course 7," and in "R7" but not in "Course 17".
const spaced = (text) => ` ${(text.match(/\p{L}+|\p{N}+/gu) ?? []).join(" ")} `;

const searchable = remembered((kind) =>
  data[kind].id.map((_, index) => {
    const building = data[kind].building?.[index];
    const features = !data.numbered && kind === "room" && featuresOf(kind, index);
    const text = folded([nameOf(kind, index), data[kind].title?.[index], building, features].filter(Boolean).join(" "));
    return { text, words: spaced(text) };
  }),
);

// A function that says how well one of a kind answers the query: 0 is best, and Infinity not at all.
function ranker(kind, query) {
  const [typed, wanted] = [query.trim(), folded(query.trim())];
  const [pieces, phrase] = [wanted.split(/\s+/), spaced(wanted)];
  const parts = phrase.trim().split(" ");
  return (index) => {
    const { text, words } = searchable(kind)[index];
    if (!pieces.every((piece) => text.includes(piece))) return Infinity;
    const names = [data[kind].id[index], nameOf(kind, index), data[kind].title?.[index] ?? ""];
    const tests = [
      () => names.includes(typed),
      () => names.some((name) => name.length <= 2 * wanted.length && folded(name) === wanted),
      () => words.includes(phrase),
      () => parts.every((part) => words.includes(` ${part} `)),
      () => parts.every((part) => words.includes(` ${part}`)),
      () => true,
    ];
    return tests.findIndex((test) => test());
  };
}

// Everything of a kind that holds each word of the query, the best first.
function matching(kind, query) {
  if (!query.trim()) return ordered(kind);
  const rank = ranker(kind, query);
  const found = ordered(kind).map((index) => [index, rank(index)]).filter(([, own]) => own < Infinity);
  return found.sort((a, b) => a[1] - b[1]).map(([index]) => index);
}

// The kinds that have any match, each with its matches. The kind with the best one comes first.
function matchingByKind(kinds, query) {
  const found = kinds.map((kind) => [kind, matching(kind, query)]).filter(([, own]) => own.length);
  const best = ([kind, own]) => ranker(kind, query)(own[0]);
  return found.sort((a, b) => best(a) - best(b));
}
