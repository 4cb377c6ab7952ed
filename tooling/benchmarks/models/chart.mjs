const [WIDTH, LABELS, BAR, GAP, HEADING] = [380, 96, 15, 4, 34];
const COLOURS = { own: '#0b7285', floor: '#ced4da', peer: '#868e96' };

function panel({ title, bars }, x, y) {
  const longest = Math.max(...bars.map(({ ms }) => ms));
  const rows = bars.map(({ name, ms, role }, index) => {
    const [top, width] = [HEADING + index * (BAR + GAP), (ms / longest) * (WIDTH - LABELS - 60)];
    return (
      `<text x="${LABELS - 6}" y="${top + 12}" text-anchor="end">${name}</text>` +
      `<rect x="${LABELS}" y="${top}" width="${width.toFixed(1)}" height="${BAR}" fill="${COLOURS[role]}"/>` +
      `<text x="${(LABELS + width + 5).toFixed(1)}" y="${top + 12}">${ms.toFixed(0)} ms</text>`
    );
  });
  return `<g transform="translate(${x} ${y})"><text x="8" y="22" font-weight="bold">${title}</text>${rows.join('')}</g>`;
}

/** One panel of bars for each job, in columns. */
export function drawChart(columns) {
  const height = HEADING + Math.max(...columns.flat().map(({ bars }) => bars.length)) * (BAR + GAP);
  const size = `width="${WIDTH * columns.length}" height="${height * columns[0].length + 12}"`;
  const panels = columns.flatMap((column, x) => column.map((it, y) => panel(it, x * WIDTH, y * height)));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#212529" role="img">`,
    '<title>Median time of each job. Shorter is faster.</title>',
    `<rect ${size} fill="#fff"/>`,
    ...panels,
    '</svg>\n',
  ].join('\n');
}
