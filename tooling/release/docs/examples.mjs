import MarkdownIt from 'markdown-it';

const MARKS = ['continued', 'no-run'];

/** Every fenced block, as `{ language, marks, line, code }`, where `line` is the fence's own line. */
export function codeBlocks(markdown) {
  return new MarkdownIt()
    .parse(markdown, {})
    .filter(({ type }) => type === 'fence')
    .map(({ info, map, content }) => {
      const [language, ...marks] = info.trim().split(/\s+/);
      return { language, marks, line: map[0] + 1, code: content };
    });
}

/** Blank lines keep each line of code at its number in the page, so that errors point into the page. */
function append(source, { line, code }) {
  return source + '\n'.repeat(line - (source.split('\n').length - 1)) + code;
}

function misuse({ language, marks }, previous) {
  if (language !== 'ts') return `Write \`\`\`ts, not \`\`\`${language}, so that the example is checked.`;
  const unknown = marks.find((mark) => !MARKS.includes(mark));
  if (unknown) return `"${unknown}" is no mark for an example. The marks are: ${MARKS.join(', ')}.`;
  if (!marks.includes('continued')) return undefined;
  if (!previous) return 'The block is marked "continued", but no example comes before it.';
  if (previous.runnable !== previous.source && !marks.includes('no-run')) {
    return 'The block goes on from one that is not run. Mark it "continued no-run".';
  }
}

/**
 * The programs in a page, as `{ line, source, runnable }`, and the blocks that are marked wrongly.
 * All of `source` is compiled; `runnable` is the part before its first "no-run" block.
 */
export function readExamples(markdown) {
  const examples = [];
  const problems = [];
  for (const block of codeBlocks(markdown).filter(({ language }) => /^(ts|typescript)$/i.test(language))) {
    const message = misuse(block, examples.at(-1));
    if (message) {
      problems.push({ line: block.line, message });
      continue;
    }
    if (!block.marks.includes('continued')) examples.push({ line: block.line, source: '', runnable: '' });
    const example = examples.at(-1);
    example.source = append(example.source, block);
    if (!block.marks.includes('no-run')) example.runnable = example.source;
  }
  return { examples, problems };
}
