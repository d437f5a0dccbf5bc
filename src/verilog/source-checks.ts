// Where Yosys, as a synthesis tool, reads a source otherwise than the language does.
import { InputError } from '../io/input-error.js';
import { quoted } from '../io/text.js';

/** A comment, or a string in its first group. */
export const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|"((?:[^"\\\n]|\\.)*)"/g;

const BIND = /\bbind(?<=(?:^|;|\bend\w*|\bbegin|`\w+(?:[ \t]+\w+)?)[ \t]*bind)\s+[A-Za-z_\\$]/m;
/** Outside ASCII, and in no escaped identifier. */
const FOREIGN = /[^\t\n\f -~](?<!\\\S*)/u;
const TRANSLATE = /^\/[/*]\s*(?:synopsys|synthesis)\s*translate_(off|on)\b/;
const STATEMENT = /\b(assert|assume|restrict)\b/;
/** Words that come before a name and a bracket, or that are such a name, in other statements. */
const NO_INSTANCE =
  `(?!(?:module|function|task|automatic|static|void|int|integer|logic|bit|reg|real|
  string|begin|end\\w*|else|initial|final|always\\w*|generate|if|for|while|repeat|forever|wait|case[xz]?|
  unique|priority|return|cover|property|assign|do|default|or)\\b)`.replace(/\s/g, '');
const NAME = `${NO_INSTANCE}(?:[A-Za-z_][\\w$]*|\\\\\\S+)`;
/** `checker u (`, `checker u [1:0] (` or `checker #(`. */
const INSTANCE = new RegExp(
  `(?<![\\w$\`])${NAME}(?:\\s*#\\s*\\(|\\s+${NAME}\\s*(?:\\[[^\\]]*\\]\\s*)?\\()`,
);
/** An included file, or a macro where a statement begins. */
const INSERTION =
  /`(?<=(?:^|;|\b(?:begin|end\w*|else))\s*`)(?!(?:ifn?def|els(?:e|if)|endif|define|undef|timescale|default_nettype|resetall)\b)/m;
const PARALLEL = /\bparallel_case\b(?<=(?:\(\*|\bsynopsys\b|\bsynthesis\b)[\w\s,=]*)/g;
const UNIQUE = /\bunique(0?)(?=\s+(?:case[xz]?|if)\b)/g;

/** The text without comments and strings, but with everything else in its place. */
export const codeOf = (text: string): string =>
  text.replace(COMMENT_OR_STRING, (whole) => whole.replace(/[^\n]/g, ' '));

/** Yosys would OR together all the matching items of such a case, where the first one should win. */
export function withOrderedCases(text: string): string {
  let ordered = '';
  let done = 0;
  for (const { 0: keyword, 1: mayMiss, index } of codeOf(text).matchAll(UNIQUE)) {
    ordered += text.slice(done, index) + (mayMiss ? '' : 'priority');
    done = index + keyword.length;
  }
  return (ordered + text.slice(done)).replace(PARALLEL, 'ordered_case');
}

/** Refuses a source of which Yosys would drop assertions, and still go on. */
export function refuseLostAssertions(name: string, text: string): void {
  const refusal = (offset: number, cause: string): InputError =>
    InputError.inFile(name, `line ${text.slice(0, offset).split('\n').length}`, cause);
  const code = codeOf(text);
  // Yosys takes such a character for the end of the file.
  const foreign = text.includes('\0') ? text.indexOf('\0') : code.search(FOREIGN);
  if (foreign >= 0) {
    const point = (text.codePointAt(foreign) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    throw refusal(foreign, `the character U+${point} is not Verilog: remove or retype it`);
  }
  const bind = code.search(BIND);
  if (bind >= 0) {
    const advice = 'instantiate the checker in the module instead';
    throw refusal(bind, `Yosys ignores ${quoted('bind')}: ${advice}`);
  }
  for (const [from, to] of untranslatedParts(text)) {
    const skipped = code.slice(from, to);
    const [lost] = [STATEMENT, INSTANCE, INSERTION]
      .map((pattern) => skipped.search(pattern))
      .filter((offset) => offset >= 0)
      .sort((a, b) => a - b);
    if (lost === undefined) continue;
    const cause = `Yosys skips this line, and any assertion that it brings in, after ${quoted('translate_off')}`;
    throw refusal(from + lost, `${cause}: guard it with \`ifdef FORMAL instead`);
  }
}

function* untranslatedParts(text: string): Generator<readonly [from: number, to: number]> {
  let from: number | undefined;
  for (const { 0: comment, index } of text.matchAll(COMMENT_OR_STRING)) {
    const mode = TRANSLATE.exec(comment)?.[1];
    if (mode === 'off') from ??= index;
    if (mode !== 'on' || from === undefined) continue;
    yield [from, index];
    from = undefined;
  }
  if (from !== undefined) yield [from, text.length];
}
