// Reading a typed answer, by the rules of exercises/answers.py. A test holds the two together.

const LONGEST_ANSWER = 200;
const ONE_NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+|\d+\/0*[1-9]\d*)$/;
const NAME_AND_WORKING = /^[\p{L}_][^<>!≤≥≠≈]*=\s*/u;
const THOUSANDS_OR_DECIMALS = /^[-+]?[1-9]\d{0,2},\d{3}$/;
const BRACKETED = /^[([]([^()[\]]*)[)\]]ᵀ?$/;
// Floats tell fractions apart only while they are short. Every answer that is looked for is.
const MOST_DIGITS = 12;

function entriesOf(text, size) {
  const inside = text.match(BRACKETED)?.[1] ?? text;
  if (inside.length === size && /^\d+$/.test(inside)) return [...inside];
  const answer = inside.replace(/\s*\/\s*/g, "/");
  const bySpaces = (entries) => entries.split(/\s+/).filter(Boolean);
  if (size === 1 || answer.includes(";")) {
    const withPoints = answer.replace(/(?<=\d),(?=\d)/g, ".");
    return answer.includes(";") ? withPoints.split(";") : bySpaces(withPoints);
  }
  return answer.includes(",") ? answer.split(",") : bySpaces(answer);
}

function floatOf(entry) {
  const digits = entry.replace(/(\.\d*?)0+$/, "$1").replace(/\D/g, "");
  if (digits.length > MOST_DIGITS) return Number.NaN;
  const [above, below = 1] = entry.split("/").map(Number);
  return above / below;
}

// Gives the `entries` as typed and as `floats`, or a `fault`.
export function readAnswer(text, size) {
  if (text.length > LONGEST_ANSWER) return { fault: `An answer has at most ${LONGEST_ANSWER} characters.` };
  const plain = text.replace(/[−–‐‑﹣－]/g, "-").replaceAll("⁄", "/");
  const answer = plain.trim().replace(NAME_AND_WORKING, "");
  if (size === 1 && THOUSANDS_OR_DECIMALS.test(answer)) {
    return { fault: "That comma could mark thousands or decimals. Leave it out, or write a point." };
  }
  const entries = entriesOf(answer, size).map((entry) => entry.trim());
  const bad = entries.findIndex((entry) => !ONE_NUMBER.test(entry));
  if (bad >= 0) {
    const which = size > 1 ? `Entry ${bad + 1}` : "That";
    return { fault: `${which} cannot be read as a number. Write numbers such as −3, 0.25 or 7/4.` };
  }
  if (entries.length !== size) {
    return { fault: `This needs ${size} number${size > 1 ? "s" : ""}, and you gave ${entries.length}.` };
  }
  return { entries, floats: entries.map(floatOf) };
}
